package spectrum

import (
	"errors"
	"slices"
)

// undoLog has what it takes to roll back the open calls of Atomically and Record. While none is open
// it is empty, and nothing is logged.
type undoLog struct {
	entries []undoEntry
	// changes are the same events as the caller of Record gets them. Only Record has them noted.
	changes []Change
	// These count the open calls: of both kinds, of Atomically, and of Record.
	depth, transactions, recordings int
}

// logMark is a place in an undoLog.
type logMark struct{ entries, changes int }

// undoEntry is what it takes to undo one change.
type undoEntry struct {
	kind undoKind
	// lightpath is as it was before it was altered or removed, or after it was added or restored.
	lightpath Lightpath
	undo      func() // for wasOther only
}

type undoKind int8

const (
	wasAdded     undoKind = iota // a lightpath, under a new ID
	wasRestored                  // a lightpath, under an ID that was given out before
	wasAltered                   // a lightpath: moved, resized, pinned or unpinned
	wasShifted                   // a lightpath that is a service by itself; the entry has only its ID and block
	wasRemoved                   // a lightpath: released, or failed
	wasRegrouped                 // a service gained or lost a lightpath; the entry has only its ID
	wasOther                     // a reservation, an outage or the failed lightpaths changed
)

var errNilFunction = errors.New("spectrum: the function to call is nil")

// Atomically runs f as a transaction. If f returns an error, panics, or leaves a [Service]
// incomplete, every change that f made to the network is rolled back. Transactions may nest; only
// the outermost one must leave the services complete. The cost is in proportion to what f changes,
// because the network is not copied.
func (n *Network) Atomically(f func() error) error {
	if !n.isMade() {
		return errNotMade
	}
	if f == nil {
		return errNilFunction
	}
	l := n.ledger
	mark := l.begin()
	l.log.transactions++
	succeeded := false
	defer func() {
		l.log.transactions--
		l.end(mark, succeeded)
	}()

	if err := f(); err != nil {
		return err
	}
	if l.log.transactions == 1 {
		if err := l.checkChangedServices(); err != nil {
			return err
		}
	}
	succeeded = true
	return nil
}

// mayRollBack reports whether changes must be logged.
func (l *ledger) mayRollBack() bool { return l.log.depth > 0 }

// begin starts logging, and returns the place in the log to which end may roll back.
func (l *ledger) begin() logMark {
	l.log.depth++
	return logMark{entries: len(l.log.entries), changes: len(l.log.changes)}
}

// end closes the call that began at mark, and rolls it back unless it succeeded. The entries of an
// inner call that succeeded stay, since the outer one may yet fail.
func (l *ledger) end(mark logMark, succeeded bool) {
	log := &l.log
	log.depth--
	if !succeeded {
		for i := range slices.Backward(log.entries[mark.entries:]) {
			l.undo(&log.entries[mark.entries+i])
		}
		// The way back may lead through the very state that was refused for its crosstalk.
		_ = l.checkCrosstalkViolation()
	}
	if !succeeded || log.depth == 0 {
		log.entries = log.entries[:mark.entries]
		log.changes = log.changes[:mark.changes]
	}
}

// logLightpath logs a change of a live lightpath. Call it before the lightpath is altered or removed,
// and after it is added or restored.
func (l *ledger) logLightpath(kind undoKind, id LightpathID) {
	if kind == wasAltered {
		l.lightpaths.noteChange(id)
	}
	if !l.mayRollBack() {
		return
	}
	if lp := l.lightpaths.get(id); lp != nil {
		l.log.entries = append(l.log.entries, undoEntry{kind: kind, lightpath: *lp})
	}
}

// logShift is logLightpath for the shift of a lightpath that is a service by itself. A plan may have
// hundreds of these, and each changes nothing but a block.
func (l *ledger) logShift(lp *Lightpath) {
	if !l.mayRollBack() {
		return
	}
	last := len(l.log.entries)
	l.log.entries = slices.Grow(l.log.entries, 1)[:last+1]
	entry := &l.log.entries[last]
	entry.kind = wasShifted
	entry.lightpath.ID = lp.ID
	entry.lightpath.Block = lp.Block
}

// logUndo logs any other change. The function must not itself write to the log.
func (l *ledger) logUndo(undo func()) {
	if l.mayRollBack() {
		l.log.entries = append(l.log.entries, undoEntry{kind: wasOther, undo: undo})
	}
}

// logRegrouping has a service checked at the end of the transaction. Its changes have entries of
// their own, so this one has nothing to undo.
func (l *ledger) logRegrouping(service LightpathID) {
	l.log.entries = append(l.log.entries, undoEntry{kind: wasRegrouped, lightpath: Lightpath{ID: service}})
}

func (l *ledger) undo(e *undoEntry) {
	id := e.lightpath.ID
	switch e.kind {
	case wasAdded:
		l.vacate(l.lightpaths.remove(id))
		l.lightpaths.lastID = id - 1
	case wasRestored:
		l.vacate(l.lightpaths.remove(id))
	case wasAltered:
		l.lightpaths.noteChange(id)
		l.replace(l.lightpaths.get(id), &e.lightpath)
	case wasShifted:
		if lp := l.lightpaths.get(id); lp.Block != e.lightpath.Block { // The shift may have been refused.
			l.slide(lp, e.lightpath.Block)
		}
	case wasRemoved:
		l.lightpaths.insert(&e.lightpath)
		l.occupy(&e.lightpath)
	case wasOther:
		e.undo()
	}
}

// checkChangedServices checks every service that the logged changes may have left incomplete.
func (l *ledger) checkChangedServices() error {
	var lastChecked LightpathID // the changes of one service mostly follow each other
	for i := range l.log.entries {
		e := &l.log.entries[i]
		if !e.mayBreakService() {
			continue
		}
		service := l.serviceOf(e.lightpath.ID)
		if service == lastChecked {
			continue
		}
		if err := l.checkService(service); err != nil {
			return err
		}
		lastChecked = service
	}
	return nil
}

func (e *undoEntry) mayBreakService() bool {
	switch e.kind {
	case wasAdded, wasRestored:
		return !e.lightpath.isAlone()
	case wasAltered, wasRegrouped:
		return true // an altered lightpath may have been given another request
	default:
		return false // a lightpath that is logged as wasShifted is a whole service, and stays one
	}
}
