package resultfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/flexgrid-go/eon/sim/internal/stats"
)

var errNoHeader = errors.New("the file is empty, or cut off in its first line")

// readResults adds a file's entries to done. It returns the header, and the size of
// the whole lines. Two runs that shared the file with no lock have written lines
// twice, and the first of each counts.
func readResults(r io.Reader, done map[Job][]stats.Tally) (h Header, size int64, err error) {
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

func (h *Header) parse(line []byte) error {
	switch err := json.Unmarshal(line, h); {
	case h.Version > newestResultVersion:
		return fmt.Errorf("the file has version %d, and this release reads versions 1 to %d", h.Version, newestResultVersion)
	case err != nil:
		return fmt.Errorf("the header is damaged: %w", err)
	case h.Version < 1 || h.Shard < 0 || h.Shard >= h.Shards || h.Shards > MaxJobs || len(h.Strategies) == 0 || len(h.Loads) == 0:
		return errors.New("the header is damaged")
	}
	return h.Validate()
}

func (h *Header) checkRepeat(line []byte) error {
	var again Header
	if err := again.parse(line); err != nil {
		return err
	}
	if again.Fingerprint != h.Fingerprint || again.Shard != h.Shard || again.Shards != h.Shards {
		return errors.New("a second header is of another experiment or shard")
	}
	return nil
}

func (h *Header) addEntry(line []byte, done map[Job][]stats.Tally) error {
	var e Entry
	if err := json.Unmarshal(line, &e); err != nil {
		return fmt.Errorf("the entry is damaged: %w", err)
	}
	j := Job{slices.Index(h.Strategies, e.Strategy), e.Load, e.Replication}
	planned := j.Contender >= 0 && (h.Capacity != 0 || slices.Contains(h.Loads, j.Load)) &&
		j.Replication >= 0 && j.Replication < max(h.Replications, h.MaxReplications)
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
func sameCounts(a, b stats.Tally) bool {
	return a.Requests == b.Requests && a.BlockedBy == b.BlockedBy && a.Hops == b.Hops &&
		a.Rescued == b.Rescued && a.Moved == b.Moved && a.DelaySlots == b.DelaySlots
}

func (h *Header) addsUp(tallies []stats.Tally) bool {
	var sum stats.Tally
	for _, t := range tallies {
		sum.Add(t)
	}
	var grouped stats.Served
	for _, g := range sum.Groups {
		grouped.Requests, grouped.Blocked = grouped.Requests+g.Requests, grouped.Blocked+g.Blocked
	}
	if h.By == "" && len(sum.Groups) > 0 || h.By != "" && (grouped.Requests != sum.Requests || grouped.Blocked != sum.Blocked) {
		return false
	}
	for _, n := range sum.BlockedBy {
		sum.Blocked -= n
	}
	isTrace := h.Loads[0] == TraceLoad
	return sum.Blocked == 0 && (sum.Requests == h.Requests || isTrace && sum.Requests > 0) && len(tallies) == h.talliesFor(sum.Requests)
}

// Read returns what a file holds.
func Read(path string) (Header, map[Job][]stats.Tally, error) {
	file, err := os.Open(path)
	if err != nil {
		return Header{}, nil, errors.Unwrap(err) // the caller names the file
	}
	defer func() { _ = file.Close() }()
	entries := make(map[Job][]stats.Tally)
	h, _, err := readResults(file, entries)
	return h, entries, err
}
