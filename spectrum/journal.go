package spectrum

import "slices"

// journal lets a ledger take back all that it did since a mark.
type journal struct {
	entries []entry
	open    int // marks
}

// entry is a lightpath as it was before a change.
type entry struct {
	change change
	before record
	place  int32 // in the registry
}

type change int8

const (
	entered change = iota
	altered
	removed
)

// mark begins a stretch of changes. Marks nest, and each must be settled.
func (l *ledger) mark() int {
	l.journal.open++
	return len(l.journal.entries)
}

// note must come before a lightpath is altered or removed, and after it is entered.
func (l *ledger) note(c change, id LightpathID) {
	if l.journal.open > 0 {
		l.write(c, id)
	}
}

func (l *ledger) write(c change, id LightpathID) {
	if place := *l.lightpaths.find(id); place != 0 {
		l.journal.entries = append(l.journal.entries, entry{c, l.lightpaths.records[place], place})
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
	switch lp := &l.lightpaths.records[e.place].Lightpath; e.change {
	case entered:
		l.book(l.lightpaths.remove(lp.ID), unhold)
		l.lightpaths.lastID = lp.ID - 1
	case altered:
		l.book(lp, unhold)
		*lp = e.before.Lightpath
		l.book(lp, hold)
	case removed:
		l.book(l.lightpaths.restore(e.place, &e.before), hold)
	}
}
