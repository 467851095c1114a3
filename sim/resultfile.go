package sim

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/flexgrid-go/eon/internal/filelock"
	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	resultFormat        = "eon-results"
	newestResultVersion = 2
)

// header is the first line of a result file, and an entry is each later one.
// docs/formats.md describes them.
type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Fingerprint is a hash of all that decides the tallies.
	Fingerprint string `json:"fingerprint"`
	Shard       int    `json:"shard"`
	Shards      int    `json:"shards"`
	plan
	Scenario json.RawMessage `json:"scenario,omitempty"`
}

type entry struct {
	Strategy    string  `json:"strategy"`
	Load        float64 `json:"load"`
	Replication int     `json:"replication"`
	Tallies     []tally `json:"tallies"`
}

// fingerprint hashes values and not file names, so that the parts of a run may lie
// anywhere. What it hashes is part of the format: add only what is left out if zero.
// It also returns the lowest version that can hold the tallies.
func (e *Experiment) fingerprint(ctx context.Context, p plan) (sum string, version int, err error) {
	hash := sha256.New()
	net, err := spectrum.NewNetwork(e.Topology, e.Config)
	if err != nil {
		return "", 0, err
	}
	version = stored.Version(net.Config())
	if err := json.NewEncoder(hash).Encode(struct {
		Plan    plan
		Config  spectrum.Config
		Traffic Traffic
		Warmup  int64
		Options string
	}{p, net.Config(), e.Traffic, e.Warmup, e.options}); err != nil {
		return "", 0, err
	}
	w := bufio.NewWriter(hash)
	note := func(values ...any) { _, _ = fmt.Fprintln(w, values...) } // a hash takes every write
	for _, c := range e.Contenders {
		if c.Version != "" {
			note(c.Name, c.Version)
		}
	}
	for n := range topology.NodeID(e.Topology.NumNodes()) {
		note(e.Topology.Node(n).Regenerator)
	}
	var risks []string
	for _, f := range e.Topology.Fibers() {
		if note(f.A, f.B, f.Km); f.RiskGroups != "" && (e.Trace != nil || e.Protection == spectrum.RiskDisjoint) {
			risks = append(risks, fmt.Sprint(f))
		}
	}
	if e.Protection != spectrum.Unprotected || e.MTBF != 0 {
		note("protection", e.Protection, e.MTBF, e.MTTR)
		version = 2
	}
	for _, pair := range e.Traffic.Pairs {
		note(pair.Source, pair.Target, pair.Weight)
	}
	for _, r := range e.Reservations {
		note("reserve", r.Link, r.Cores, r.Block)
	}
	if e.Trace != nil {
		err = e.inBatches(traceLoad, 0, func() int { return minBatch }, func(batch []Arrival) error {
			for _, a := range batch {
				note(a.Time, a.Holding, a.Request.Source, a.Request.Target, a.Request.Gbps, a.Request.Slots)
				if !a.Request.Rules.IsZero() {
					note(a.Request.Rules)
					version = 2
				}
			}
			return context.Cause(ctx)
		})
	}
	if version > 1 && risks != nil {
		note(risks)
	}
	err = cmp.Or(err, w.Flush())
	return fmt.Sprintf("%x", hash.Sum(nil)[:16]), version, err
}

type resultFile struct{ file *os.File }

// openResultFile begins a file, or reads what it holds into s and goes on after it.
// The file is locked until it is closed.
func openResultFile(ctx context.Context, e *Experiment, s *study) (*resultFile, error) {
	h := header{Format: resultFormat, Shard: e.Shard.Index, Shards: e.Shard.Count, plan: s.plan, Scenario: e.scenario}
	var err error
	if h.Fingerprint, h.Version, err = e.fingerprint(ctx, s.plan); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(e.ResultFile, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	f := &resultFile{file}
	if err := f.resume(h, s.done); err != nil {
		_ = file.Close() // the first error matters more
		return nil, fmt.Errorf("sim: %s: %w", e.ResultFile, err)
	}
	return f, nil
}

var errInUse = errors.New("another run is writing to it: wait for that to end, or choose another file")

// checkUnused tells of a lock early, as setting a strategy up can take minutes. Any
// other fault is left for openResultFile to find.
func checkUnused(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if file, err := os.OpenFile(path, os.O_RDWR, 0); err == nil {
			defer func() { _ = file.Close() }()
			if !filelock.Try(file) {
				return fmt.Errorf("sim: %s: %w", path, errInUse)
			}
		}
	}
	return nil
}

func (f *resultFile) resume(want header, done map[job][]tally) error {
	if !filelock.Try(f.file) {
		return errInUse
	}
	got, size, err := readResults(f.file, done)
	switch {
	case errors.Is(err, errNoHeader):
		if err := f.file.Truncate(0); err != nil {
			return err
		}
		return writeLine(f.file, want)
	case err != nil:
		return err
	case got.Fingerprint != want.Fingerprint:
		return errors.New("it holds another experiment (the scenario, a flag or the seed differs): repeat that command, or choose another file")
	case got.Shard != want.Shard || got.Shards != want.Shards:
		return fmt.Errorf("it holds shard %d/%d, not %d/%d", got.Shard, got.Shards, want.Shard, want.Shards)
	}
	return f.file.Truncate(size) // drops a line that a kill cut short
}

func (f *resultFile) append(e entry) error { return writeLine(f.file, e) }

func (f *resultFile) close() error { return cmp.Or(f.file.Sync(), f.file.Close()) }

func writeLine[T header | entry](w io.Writer, line T) error { return json.NewEncoder(w).Encode(line) }

var errNoHeader = errors.New("the file is empty, or cut off in its first line")

// readResults adds a file's entries to done. It returns the header, and the size of
// the whole lines. Two runs that shared the file with no lock have written lines
// twice, and the first of each counts.
func readResults(r io.Reader, done map[job][]tally) (h header, size int64, err error) {
	lines := bufio.NewReader(r)
	opening := []byte(`{"format":"` + resultFormat + `"`)
	if start, _ := lines.Peek(len(opening)); !bytes.HasPrefix(opening, start) {
		return h, 0, errors.New("this is not a result file")
	}
	for number := 1; ; number++ {
		line, err := lines.ReadBytes('\n')
		switch {
		case errors.Is(err, io.EOF) && number == 1:
			return h, 0, errNoHeader
		case errors.Is(err, io.EOF):
			return h, size, nil
		case err != nil:
		case number == 1:
			err = h.parse(line)
		case bytes.HasPrefix(line, opening):
			err = h.checkRepeat(line)
		case len(bytes.TrimSpace(line)) > 0:
			err = h.addEntry(line, done)
		}
		if err != nil {
			return h, 0, fmt.Errorf("line %d: %w", number, err)
		}
		size += int64(len(line))
	}
}

func (h *header) parse(line []byte) error {
	switch err := json.Unmarshal(line, h); {
	case h.Version > newestResultVersion:
		return fmt.Errorf("the file has version %d, and this release reads versions 1 to %d", h.Version, newestResultVersion)
	case err != nil:
		return fmt.Errorf("the header is damaged: %w", err)
	case h.Version < 1 || h.Shard < 0 || h.Shard >= h.Shards || h.Shards > maxJobs || len(h.Strategies) == 0 || len(h.Loads) == 0:
		return errors.New("the header is damaged")
	}
	return h.validate()
}

func (h *header) checkRepeat(line []byte) error {
	var again header
	if err := again.parse(line); err != nil {
		return err
	}
	if again.Fingerprint != h.Fingerprint || again.Shard != h.Shard || again.Shards != h.Shards {
		return errors.New("a second header is of another experiment or shard")
	}
	return nil
}

func (h *header) addEntry(line []byte, done map[job][]tally) error {
	var e entry
	if err := json.Unmarshal(line, &e); err != nil {
		return fmt.Errorf("the entry is damaged: %w", err)
	}
	j := job{slices.Index(h.Strategies, e.Strategy), e.Load, e.Replication}
	planned := j.contender >= 0 && (h.Capacity != 0 || slices.Contains(h.Loads, j.load)) &&
		j.replication >= 0 && j.replication < max(h.Replications, h.MaxReplications)
	switch {
	case !planned:
		return fmt.Errorf("%s at %g Erlang, replication %d, is not of this experiment", e.Strategy, e.Load, e.Replication)
	case !h.addsUp(e.Tallies):
		return errors.New("the entry is damaged: its counts do not add up")
	case done[j] == nil:
		done[j] = e.Tallies
	case !slices.EqualFunc(done[j], e.Tallies, sameCounts):
		return fmt.Errorf("%s at %g Erlang, replication %d, is repeated with other counts", e.Strategy, e.Load, e.Replication)
	}
	return nil
}

// sameCounts leaves out timings, and sums that two machines may round differently.
func sameCounts(a, b tally) bool {
	return a.Requests == b.Requests && a.BlockedBy == b.BlockedBy && a.Hops == b.Hops &&
		a.Rescued == b.Rescued && a.Moved == b.Moved && a.DelaySlots == b.DelaySlots
}

func (h *header) addsUp(tallies []tally) bool {
	var sum tally
	for _, t := range tallies {
		sum.add(t)
	}
	for _, n := range sum.BlockedBy {
		sum.Blocked -= n
	}
	isTrace := h.Loads[0] == traceLoad
	return sum.Blocked == 0 && (sum.Requests == h.Requests || isTrace && sum.Requests > 0) && len(tallies) == h.talliesFor(sum.Requests)
}
