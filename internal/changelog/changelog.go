// Package changelog tells a defragmenter which lightpaths of a network have changed since it last
// looked, so that it can keep its own copy up to date without reading all the others.
//
// A network notes each change in its [Log], and a defragmenter keeps a [Reader]. The log says only
// which lightpaths to read again, and not what became of them. So a change that is rolled back is
// just one more change, and any number of readers can follow one network. Only for a shift, of which
// push-pull makes dozens for one request, does the log say where the lightpath went.
package changelog

import "sync/atomic"

// capacity is the most changes that a log holds. A reader that falls half as far behind may have to
// read the whole network again.
const capacity = 2048

// Change names a lightpath that was set up, altered or removed.
type Change struct {
	ID uint64
	// ShiftedTo is the new start of a lightpath that slid along the spectrum, and is otherwise as it
	// was. For any other change it is [NotShifted].
	ShiftedTo int
}

// NotShifted is the [Change.ShiftedTo] of a lightpath that must be read again.
const NotShifted = -1

// Log has the lightpaths that were most recently set up, altered or removed. The zero
// value is ready for use. It notes nothing until it has had a reader, so a network without a
// defragmenter keeps no log.
type Log struct {
	// hasReader is atomic because several goroutines may read one network at the same time.
	hasReader atomic.Bool
	changes   []Change
	dropped   uint64 // the number of changes before those
}

// Note records that the lightpath with that ID changes.
func (l *Log) Note(id uint64) {
	if l.hasReader.Load() {
		l.add(id, NotShifted)
	}
}

// NoteShift records that the lightpath with that ID has slid to a start.
func (l *Log) NoteShift(id uint64, start int) {
	if l.hasReader.Load() {
		l.add(id, start)
	}
}

// add is kept out of line so that Note is small enough to be inlined.
//
//go:noinline
func (l *Log) add(id uint64, shiftedTo int) {
	switch len(l.changes) {
	case 0:
		l.changes = make([]Change, 0, capacity)
	case capacity:
		l.changes = append(l.changes[:0], l.changes[capacity/2:]...)
		l.dropped += capacity / 2
	}
	l.changes = append(l.changes, Change{ID: id, ShiftedTo: shiftedTo})
}

// Handle leads to a log. A type that embeds a Handle is a [Source], and gains no exported method.
// That is how a spectrum.View offers its log to this module alone.
type Handle struct{ log *Log }

// HandleOf returns the handle of a log.
func HandleOf(l *Log) Handle { return Handle{log: l} }

func (h *Handle) changeLog() *Log { return h.log }

// Source is a pointer to anything that embeds a [Handle].
type Source interface{ changeLog() *Log }

// Reader is a place in a log. The zero value has read no log yet.
type Reader struct {
	log  *Log
	read uint64 // the number of changes before that place
}

// Changed returns the changes that s has noted since the last call. An ID may come more than once. The
// caller must not change the slice, which is valid until the network changes.
//
// Changed returns false if the last call was for another log, or too long ago. The caller must then
// read all lightpaths. Either way, the next call returns the changes from now on.
func (r *Reader) Changed(s Source) (changes []Change, ok bool) {
	log := s.changeLog()
	if log == nil {
		*r = Reader{}
		return nil, false
	}
	if log != r.log {
		log.hasReader.Store(true)
	} else if r.read >= log.dropped {
		changes = log.changes[r.read-log.dropped:]
		ok = true
	}
	r.log = log
	r.read = log.dropped + uint64(len(log.changes))
	return changes, ok
}
