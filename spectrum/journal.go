package spectrum

import (
	"errors"
	"slices"
)

// journal lets a ledger take back all that it did since a mark.
type journal struct {
	entries []entry
	open    int // transactions
}

// entry is a lightpath as it was before a change, or how to undo some other change.
type entry struct {
	change change
	before Lightpath
	undo   func()
}

type change int8

const (
	entered change = iota
	relit
	altered
	removed
	other
)

// Atomically calls f, and takes back every change that f made to the network if it returns
// an error or panics, or leaves a [Service] incomplete. Calls may nest. It costs what f
// changes, not a copy of the network.
func (n *Network) Atomically(f func() error) (err error) {
	if !n.isMade() {
		return errNotMade
	} else if f == nil {
		return errors.New("spectrum: the function to call is nil")
	}
	l, keep := n.ledger, false
	mark := len(l.journal.entries)
	l.journal.open++
	defer func() { l.settle(mark, keep) }()
	if err = f(); err == nil && l.journal.open == 1 {
		err = l.checkServices()
	}
	keep = err == nil
	return err
}

func (l *ledger) checkServices() error {
	var checked LightpathID
	for i := range l.journal.entries {
		if e := &l.journal.entries[i]; e.change <= altered && (e.before.Request.Rules.r != nil || e.before.Part != 0 || e.change == altered) {
			if first := e.before.ID - LightpathID(e.before.Part); first != checked {
				if err := l.checkService(e.before.ID); err != nil {
					return err
				}
				checked = first
			}
		}
	}
	return nil
}

// note must come before a lightpath is altered or removed, and after it is lit.
func (l *ledger) note(c change, id LightpathID) {
	if l.journal.open > 0 {
		l.write(c, id)
	}
}

func (l *ledger) write(c change, id LightpathID) {
	if lp := l.lightpaths.get(id); lp != nil {
		l.journal.entries = append(l.journal.entries, entry{change: c, before: *lp})
	}
}

func (l *ledger) noteUndo(undo func()) {
	if l.journal.open > 0 {
		l.journal.entries = append(l.journal.entries, entry{change: other, undo: undo})
	}
}

// settle keeps the changes since a mark, or takes them back.
func (l *ledger) settle(mark int, keep bool) {
	j := &l.journal
	if j.open--; !keep {
		for i := range slices.Backward(j.entries[mark:]) {
			l.undo(&j.entries[mark+i])
		}
	}
	if !keep || j.open == 0 {
		j.entries = j.entries[:mark]
	}
}

func (l *ledger) undo(e *entry) {
	switch id := e.before.ID; e.change {
	case entered:
		l.lightpaths.lastID = id - 1
		fallthrough
	case relit:
		l.book(l.lightpaths.remove(id), unhold)
	case altered:
		lp := l.lightpaths.get(id)
		l.book(lp, unhold)
		*lp = e.before
		l.book(lp, hold)
	case removed:
		l.book(l.lightpaths.insert(&e.before), hold)
	case other:
		e.undo()
	}
}
