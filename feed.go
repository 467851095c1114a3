package eon

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxBacklog is how many change sets a feed holds for a reader that lags.
const maxBacklog = 100_000

// ErrFeedBehind is the error of a [Feed] whose reader has fallen more than 100,000 change sets behind.
var ErrFeedBehind = errors.New("the reader of the feed has fallen too far behind")

// ChangeSet is all that one call of a controller changed. It has either Changes or a State. It is
// plain data, and survives JSON.
type ChangeSet struct {
	// Revision is the controller's revision after this change set. See [Controller.Revision].
	Revision uint64
	// Changes are in an order in which equipment can carry them out. They include all the lightpaths of
	// a new service.
	Changes []spectrum.Change `json:",omitempty"`
	// State replaces all that was known of the network. The first change set of a feed has one: compare
	// the equipment with it. A standby's feed has another whenever the standby catches up. The change set
	// of a new topology has one too, but asks nothing of the equipment.
	State *State `json:",omitempty"`
	// NewLinks is set for a change of topology. It has the new ID of each old link, or -1 for a link
	// that is gone.
	NewLinks []topology.LinkID `json:",omitempty"`
}

// Revision returns the number of the network's present state. It rises by one with each call that
// changes the network, and a journal keeps it across a restart. A standby takes its revisions from the
// change sets that it applies. While there is neither a journal nor a feed, a call that succeeds and
// changes nothing may raise the revision too.
func (c *Controller) Revision() (revision uint64) {
	c.Read(func(*spectrum.View) { revision = c.revision })
	return revision
}

// Watch returns a feed of all that happens to the network from now on. Its first change set has the
// whole [State] as it is now. Close the feed when you are done with it. Calling Watch within
// [Controller.Update] is an error.
func (c *Controller) Watch() (feed *Feed, err error) {
	err = c.locked(func() error {
		state, err := c.takeState()
		if err != nil {
			return fmt.Errorf("eon: watch: %w", err)
		}
		feed = &Feed{backlog: []ChangeSet{{Revision: c.revision, State: state}}}
		c.feeds = append(c.feeds, feed)
		return nil
	})
	return feed, err
}

// publish makes a change set that is stored the present revision, and gives it to the feeds.
func (c *core) publish(set ChangeSet) {
	c.revision = set.Revision
	c.feeds = slices.DeleteFunc(c.feeds, func(feed *Feed) bool { return !feed.add(set) })
}

// Feed delivers a controller's change sets in order, with none missed. Get one from
// [Controller.Watch]. It is safe for concurrent use.
//
// A change set is delivered only after it is committed and stored. The controller never waits for a
// feed, so the reader may call the controller, and may be slow. What it has yet to read is held in
// memory. If that grows to 100,000 change sets, the feed drops them all and ends with
// [ErrFeedBehind]. The reader can then watch anew, beginning with the whole state.
type Feed struct {
	mu      sync.Mutex
	backlog []ChangeSet
	// end is what Next returns once the backlog is empty, or nil while the feed is open.
	end error
	// arrival is closed when a change set arrives or the feed ends. It is nil while nobody waits.
	arrival chan struct{}
}

// Next returns the next change set. If there is none yet, it waits until there is, or returns
// ctx.Err() when ctx ends; the feed then stays open. After [Feed.Close], it returns the change sets
// that had arrived, and then [io.EOF].
func (f *Feed) Next(ctx context.Context) (ChangeSet, error) {
	if f == nil || ctx == nil {
		return ChangeSet{}, errors.New("eon: the feed or the context is nil")
	}
	for {
		set, arrival, err := f.take()
		if arrival == nil {
			return set, err
		}
		select {
		case <-arrival:
		case <-ctx.Done():
			return ChangeSet{}, ctx.Err()
		}
	}
}

// take returns the next change set, or the end of the feed, or else a channel to wait on.
func (f *Feed) take() (set ChangeSet, arrival <-chan struct{}, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case len(f.backlog) > 0:
		set = f.backlog[0]
		f.backlog[0] = ChangeSet{} // so that its memory can be freed
		f.backlog = f.backlog[1:]
		return set, nil, nil
	case f.end != nil:
		return set, nil, f.end
	case f.arrival == nil:
		f.arrival = make(chan struct{})
	}
	return set, f.arrival, nil
}

// Close ends the feed, so that the controller stops recording for it.
func (f *Feed) Close() {
	if f == nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.end == nil {
		f.end = io.EOF
	}
	f.wakeReaders()
}

// add gives the feed its own copy of a change set, and reports whether the feed is still open.
func (f *Feed) add(set ChangeSet) (isOpen bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.end != nil {
		return false
	}
	defer f.wakeReaders()
	if len(f.backlog) == maxBacklog {
		f.backlog = nil
		f.end = fmt.Errorf("eon: %w", ErrFeedBehind)
		return false
	}
	set.Changes = slices.Clone(set.Changes)
	for i := range set.Changes {
		change := &set.Changes[i]
		change.Before.HopChannels = slices.Clone(change.Before.HopChannels)
		change.After.HopChannels = slices.Clone(change.After.HopChannels)
	}
	set.NewLinks = slices.Clone(set.NewLinks)
	f.backlog = append(f.backlog, set)
	return true
}

func (f *Feed) wakeReaders() {
	if f.arrival != nil {
		close(f.arrival)
		f.arrival = nil
	}
}
