package eon

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/spectrum"
)

const (
	journalFormat        = "eon-journal"
	newestJournalVersion = 1
	// minAppendedBytes keeps a small network from storing its state after every few calls.
	minAppendedBytes = 64 << 10
)

// ErrJournal matches the error of a call whose change could not be stored. The error wraps that of the
// [Journal] too. Nothing has changed, and the call may be tried again.
//
// A journal may have kept a write that it reported as failed. The controller therefore stores its whole
// state next. Only if that fails too can the change be back after a restart.
var ErrJournal = errors.New("the journal failed, and nothing has changed")

// Journal is durable storage for one controller: a list of records, which are bytes that it need not
// understand. Package spectrum/boltstore has one in a file. A controller calls one method at a time.
//
// A write must happen wholly or not at all, and must survive a crash once it has returned nil. Append
// and Replace must not keep the slice that they are given. Read may reuse its slice for the next record.
type Journal interface {
	// Read passes every record to a function, oldest first. It stops at the first error, and returns it.
	Read(each func(record []byte) error) error
	// Append adds a record.
	Append(record []byte) error
	// Replace replaces all the records with this one.
	Replace(record []byte) error
}

// journalRecord is the stored form of a change set, which docs/formats.md describes. The first record
// has a State, and only that one has the format and the version.
type journalRecord struct {
	Format  string `json:",omitempty"`
	Version int    `json:",omitzero"`
	ChangeSet
}

// openJournal is a journal, and what the controller knows of its content.
type openJournal struct {
	Journal
	// These are the sizes of the first record, and of all the others.
	stateBytes, appendedBytes int
	// isStale is true if the records cannot be built on, as after a write that failed. Such a write
	// may have been stored all the same.
	isStale bool
}

// Open returns a controller that stores every change in a journal before the call returns. After a
// crash, Open gives back the controller as it was after the last call that succeeded. The call that
// was under way may have happened too, but never in part.
//
// An empty journal begins with net, as [New] does. Otherwise the lightpaths and the config are those of
// the journal: net only gives the topology, and is not used further. A topology with other nodes or
// fibers than the journal's is refused. To use the journal's own, give a nil net; then
// [Controller.ChangeTopology] can take it to another.
//
// Recovery reads the last stored state, and applies the later change sets with every check. The
// controller stores its state anew from time to time, so the journal stays in proportion to the network.
// Open refuses, with the cause, a journal that is damaged or of a newer version, and does not write to it.
//
// An [Observer] hears of the change sets that are applied again. So an algorithm that learns from
// lightpaths, as headroom and adaptive segmentation do, remembers what it did before the crash. Any other
// memory of a [Stateful] algorithm goes back to the last stored state. If an observer panics, Open fails,
// as New does; the journal can still be opened with another strategy.
func Open(journal Journal, net *spectrum.Network, strategy Strategy) (*Controller, error) {
	if journal == nil {
		return nil, errors.New("eon: the journal is nil")
	}
	j := &openJournal{Journal: journal}
	var c *Controller
	err := journal.Read(func(data []byte) (err error) {
		if c == nil {
			c, err = j.recoverState(data, net, strategy)
			return err
		}
		j.appendedBytes += len(data)
		return c.recoverChanges(data)
	})
	switch {
	case err != nil:
		return nil, fmt.Errorf("eon: opening the journal: %w", err)
	case c == nil:
		return j.begin(net, strategy)
	}
	c.journal = j
	return c, nil
}

// begin returns a new controller, whose state is the first record of an empty journal.
func (j *openJournal) begin(net *spectrum.Network, strategy Strategy) (*Controller, error) {
	c, giveUpClaim, err := newController(net, strategy)
	if err != nil {
		return nil, err
	}
	c.journal = j
	if err := c.storeState(); err != nil {
		giveUpClaim()
		return nil, err
	}
	return c, nil
}

// recoverState returns a controller in the state of the journal's first record.
func (j *openJournal) recoverState(data []byte, given *spectrum.Network, strategy Strategy) (*Controller, error) {
	first, err := decodeFirstRecord(data)
	if err != nil {
		return nil, err
	}
	j.stateBytes = len(data)

	var net *spectrum.Network
	if given == nil || given.View == nil || given.Topology() == nil {
		net, err = first.State.Network()
	} else {
		// Risk groups and the positions of nodes may differ, and must then be stored.
		j.isStale = !first.State.isOn(given.Topology())
		net, err = spectrum.UnmarshalNetwork(first.State.Spectrum, given.Topology())
	}
	if err != nil && j.isStale {
		return nil, fmt.Errorf("%w (with a nil network, Open takes the journal's own topology)", err)
	}
	if err != nil {
		return nil, err
	}
	c, err := resume(net, strategy, first.State.Algorithms, nil)
	if err != nil {
		return nil, err
	}
	c.revision = first.Revision
	return c, nil
}

func decodeFirstRecord(data []byte) (first journalRecord, err error) {
	// A decoder goes on after a key that it does not know, so it finds the version of a newer record too.
	err = stored.UnmarshalStrictly(data, &first)
	switch {
	case first.Format == journalFormat && (first.Version < 1 || first.Version > newestJournalVersion):
		return first, fmt.Errorf("it has version %d, and this release reads up to version %d", first.Version, newestJournalVersion)
	case err != nil:
		return first, fmt.Errorf("its first record is damaged, or is not eon's: %w", err)
	case first.Format != journalFormat || first.State == nil:
		return first, errors.New("its first record is not the state of a controller")
	}
	return first, nil
}

func (c *Controller) recoverChanges(data []byte) error {
	var set ChangeSet
	err := stored.UnmarshalStrictly(data, &set)
	if err == nil && set.State != nil {
		err = errors.New("only the first record has a state")
	}
	if err == nil {
		err = c.Apply(set)
	}
	if err != nil {
		return fmt.Errorf("the record after revision %d: %w", c.revision, err)
	}
	return nil
}

// store writes a change set to the journal, if there is one. A set with a state replaces all others.
func (c *core) store(set ChangeSet) error {
	j := c.journal
	if j == nil {
		return nil
	}
	record := journalRecord{ChangeSet: set}
	write := j.Append
	if set.State != nil {
		record = journalRecord{journalFormat, newestJournalVersion, ChangeSet{Revision: set.Revision, State: set.State}}
		write = j.Replace
	}
	data, err := json.Marshal(record)
	if err == nil {
		j.isStale = true // It stays so if the write fails or panics.
		err = write(data)
	}
	if err != nil {
		return fmt.Errorf("eon: %w: %w", ErrJournal, err)
	}

	j.isStale = false
	j.appendedBytes += len(data)
	if set.State != nil {
		j.stateBytes = len(data)
		j.appendedBytes = 0
	}
	return nil
}

func (c *core) storeState() error {
	state, err := c.takeState()
	if err != nil {
		return fmt.Errorf("eon: %w: %w", ErrJournal, err)
	}
	return c.store(ChangeSet{Revision: c.revision, State: state})
}

// storeStateIfDue is called before a change, so that a failure can still refuse that change. The
// state is due once the change sets after it have half its size. That bounds the time to recover.
func (c *core) storeStateIfDue() error {
	j := c.journal
	if j != nil && (j.isStale || j.appendedBytes > max(j.stateBytes/2, minAppendedBytes)) {
		return c.storeState()
	}
	return nil
}

// clearFailedWrite is called after a change was rolled back. If its write failed, the journal may hold
// the change even so, and a crash would bring it back. Storing the state rules that out.
func (c *core) clearFailedWrite() {
	if c.journal != nil && c.journal.isStale {
		_ = c.storeState() // If this fails too, the next change tries again, and reports the error.
	}
}
