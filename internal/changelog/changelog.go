// Package changelog tells a defragmenter which lightpaths of a network have changed since it last
// looked, so that it can keep its own copy up to date without reading all the others.
//
// A network notes each change in its [Log], and a defragmenter keeps a [Reader]. The log says only
// which lightpaths to read again, and not what became of them. So a change that is rolled back is
// just one more change, and any number of readers can follow one network.
package changelog

import "sync/atomic"

// capacity is the most changes that a log holds. A reader that falls half as far behind may have to
// read the whole network again.
const capacity = 2048

// Log has the IDs of the lightpaths that were most recently set up, altered or removed. The zero
// value is ready for use. It notes nothing until it has had a reader, so a network without a
// defragmenter keeps no log.
type Log struct {
	// hasReader is atomic because several goroutines may read one network at the same time.
	hasReader atomic.Bool
	ids       []uint64
	dropped   uint64 // the number of changes before those in ids
}

// Note records that the lightpath with that ID changes.
func (l *Log) Note(id uint64) {
	if l.hasReader.Load() {
		l.add(id)
	}
}

// add is kept out of line so that Note is small enough to be inlined.
//
//go:noinline
func (l *Log) add(id uint64) {
	switch len(l.ids) {
	case 0:
		l.ids = make([]uint64, 0, capacity)
	case capacity:
		l.ids = append(l.ids[:0], l.ids[capacity/2:]...)
		l.dropped += capacity / 2
	}
	l.ids = append(l.ids, id)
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

// Changed returns the IDs that s has noted since the last call. An ID may come more than once. The
// caller must not change the slice, which is valid until the network changes.
//
// Changed returns false if the last call was for another log, or too long ago. The caller must then
// read all lightpaths. Either way, the next call returns the changes from now on.
func (r *Reader) Changed(s Source) (ids []uint64, ok bool) {
	log := s.changeLog()
	if log == nil {
		*r = Reader{}
		return nil, false
	}
	if log != r.log {
		log.hasReader.Store(true)
	} else if r.read >= log.dropped {
		ids = log.ids[r.read-log.dropped:]
		ok = true
	}
	r.log = log
	r.read = log.dropped + uint64(len(log.ids))
	return ids, ok
}
