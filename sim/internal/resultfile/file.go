// Package resultfile stores the replications of a run as they end, so that the run can be resumed
// or merged with other shards. A result file is JSON Lines: a [Header], and then an [Entry] for
// each replication. docs/formats.md describes both. Begin with [Open] to write, and [Read] to read.
package resultfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/flexgrid-go/eon/internal/filelock"
	"github.com/flexgrid-go/eon/sim/internal/stats"
)

const (
	resultFormat        = "eon-results"
	newestResultVersion = 3
)

// PlacementRules numbers the rules by which this release places a service that has protection or
// several carriers, and restores one after a failure. Rules 1 could block a service that had room,
// and no file names them. The number is no part of the fingerprint, so that a run which was begun
// under other rules can still be resumed.
const PlacementRules = 2

// Header is the first line of a result file.
type Header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Fingerprint is a hash of all the input that decides the tallies.
	Fingerprint string `json:"fingerprint"`
	// PlacementRules are those of the release that began the file. They are left out if the rest
	// of the header shows that they have no bearing on the run.
	PlacementRules int `json:"placement_rules,omitzero"`
	Shard          int `json:"shard"`
	Shards         int `json:"shards"`
	Plan
	Scenario json.RawMessage `json:"scenario,omitempty"`
}

// Entry is the line of one replication.
type Entry struct {
	Strategy    string  `json:"strategy"`
	Load        float64 `json:"load"`
	Replication int     `json:"replication"`
	// PlacementRules are those that the replication was run by, if they affect its counts. Each
	// line has its own, as one file may be continued by several releases.
	PlacementRules int           `json:"placement_rules,omitzero"`
	Tallies        []stats.Tally `json:"tallies"`
}

// File is a result file that is open for more entries.
type File struct{ file *os.File }

// Open opens a result file for appending, and returns what the file holds already. A new file
// begins with the header given. An existing file must have the same shard. It must have the same
// fingerprint too, unless isSameExperiment accepts its header. The file is locked until it is closed.
func Open(path string, h Header, isSameExperiment func(Header) bool) (*File, *Contents, error) {
	// Appending keeps each line whole, even if two runs share a file that cannot be locked.
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, nil, err
	}
	f := &File{file}
	h.Format = resultFormat
	contents, err := f.resume(h, isSameExperiment)
	if err != nil {
		_ = file.Close() // the first error matters more
		return nil, nil, fmt.Errorf("sim: %s: %w", path, err)
	}
	return f, contents, nil
}

var errInUse = errors.New("another run is writing to it: wait for that to end, or choose another file")

// CheckUnused returns an error if another run has locked the file. It lets a caller say so early,
// as setting a strategy up can take minutes. Any other fault is left for Open to find.
func CheckUnused(path string) error {
	if isLocked(path) {
		return fmt.Errorf("sim: %s: %w", path, errInUse)
	}
	return nil
}

func isLocked(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	return !filelock.Try(file)
}

// resume locks and reads the file, and leaves it ready for the next entry.
func (f *File) resume(want Header, isSameExperiment func(Header) bool) (*Contents, error) {
	if !filelock.Try(f.file) {
		return nil, errInUse
	}
	contents, err := readContents(f.file)
	if errors.Is(err, errNoHeader) {
		if err := f.truncate(0); err != nil {
			return nil, err
		}
		return newContents(want), writeLine(f.file, want)
	}
	if err != nil {
		return nil, err
	}
	got := contents.Header
	if got.Fingerprint != want.Fingerprint && !isSameExperiment(got) {
		return nil, errors.New("it holds another experiment (the scenario, a flag or the seed differs): repeat that command, or choose another file. " +
			"If an earlier release began it, and left a column of your files unread, add -column ignore=HEADING")
	}
	if got.Shard != want.Shard || got.Shards != want.Shards {
		return nil, fmt.Errorf("it holds shard %d/%d, not %d/%d", got.Shard, got.Shards, want.Shard, want.Shards)
	}
	return contents, f.truncate(contents.size) // drops a line that a kill cut short
}

// truncate cuts the file to a size. It opens the file a second time, because on Windows a handle
// that appends has no right to truncate. The first handle stays open, so the lock is kept.
func (f *File) truncate(size int64) (err error) {
	writable, err := os.OpenFile(f.file.Name(), os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, writable.Close()) }()

	// The name may lead to another file by now, and that file must not be cut.
	locked, errLocked := f.file.Stat()
	opened, errOpened := writable.Stat()
	if err := cmp.Or(errLocked, errOpened); err != nil {
		return err
	}
	if !os.SameFile(locked, opened) {
		return errors.New("another file took its place while it was being read")
	}
	return writable.Truncate(size)
}

// Append adds an entry, in a single write.
func (f *File) Append(e Entry) error { return writeLine(f.file, e) }

// Close flushes the file to the disk, and ends the lock.
func (f *File) Close() error { return cmp.Or(f.file.Sync(), f.file.Close()) }

func writeLine[T Header | Entry](w io.Writer, line T) error { return json.NewEncoder(w).Encode(line) }
