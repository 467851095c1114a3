package spectrum

import (
	"iter"
	"slices"

	"github.com/flexgrid-go/eon/internal/changelog"
)

// registry stores the live lightpaths. It is a hash table by ID, whose records are also linked in
// a ring in the order of their IDs. IDs are consecutive, so their low bits hash them almost without
// collisions, which makes the registry several times faster than a map.
//
// Records refer to each other by index. A pointer to a lightpath is valid until the next add or
// insert, even if the lightpath has been removed.
type registry struct {
	records []record // record 0 is the head of the ring, and its index stands for "none"
	buckets []int32  // the first record of each bucket; the length is a power of two
	vacant  int32    // the first record that is not in use
	count   int
	lastID  LightpathID // the highest ID given out
	// changes lets a defragmenter follow the lightpaths. The registry notes those that come and go.
	// Whoever alters a record in place calls noteChange or noteShift.
	changes *changelog.Log
}

// changeHandle is embedded in a View under this name, which is not exported.
type changeHandle = changelog.Handle

type record struct {
	Lightpath
	chain        int32 // the next record of the bucket, or the next vacant record
	older, newer int32 // the neighbors in the ring
}

func newRegistry() registry {
	return registry{records: make([]record, 1), buckets: make([]int32, 64), changes: new(changelog.Log)}
}

func (r registry) clone() registry {
	r.records = slices.Clone(r.records)
	r.buckets = slices.Clone(r.buckets)
	r.changes = new(changelog.Log)
	return r
}

// handle returns what a View embeds, so that a defragmenter can reach the log of changes.
func (r *registry) handle() changeHandle { return changelog.HandleOf(r.changes) }

func (r *registry) noteChange(id LightpathID) { r.changes.Note(uint64(id)) }

func (r *registry) noteShift(id LightpathID, start int) { r.changes.NoteShift(uint64(id), start) }

func (r *registry) bucket(id LightpathID) *int32 { return &r.buckets[int(id)&(len(r.buckets)-1)] }

// find returns the place in a bucket's chain that holds the index of a lightpath's record. That
// index is 0 if there is no such lightpath.
func (r *registry) find(id LightpathID) *int32 {
	ref := r.bucket(id)
	for *ref != 0 && r.records[*ref].ID != id {
		ref = &r.records[*ref].chain
	}
	return ref
}

// get returns the lightpath with that ID, or nil.
func (r *registry) get(id LightpathID) *Lightpath {
	if i := *r.find(id); i != 0 {
		return &r.records[i].Lightpath
	}
	return nil
}

// all yields the lightpaths by rising ID. The one that was just yielded may be removed.
func (r *registry) all() iter.Seq[*Lightpath] {
	return func(yield func(*Lightpath) bool) {
		for i := r.records[0].newer; i != 0; i = r.records[i].newer {
			if !yield(&r.records[i].Lightpath) {
				return
			}
		}
	}
}

// copies is like all, but yields copies. It has a loop of its own, because an iterator that ranges
// over another is slower, and may allocate.
func (r *registry) copies() iter.Seq[Lightpath] {
	return func(yield func(Lightpath) bool) {
		for i := r.records[0].newer; i != 0; i = r.records[i].newer {
			if !yield(r.records[i].Lightpath) {
				return
			}
		}
	}
}

// add stores a copy of lp, gives both the next ID, and returns the copy.
func (r *registry) add(lp *Lightpath) *Lightpath {
	r.lastID++
	stored := r.insertBefore(0, r.lastID, lp)
	lp.ID = r.lastID
	return stored
}

// insert stores a copy of lp under its own ID, which no stored lightpath has.
func (r *registry) insert(lp *Lightpath) { r.insertBefore(r.above(lp.ID), lp.ID, lp) }

// insertBefore stores a copy of lp under an ID, and links it into the ring just before the record newer.
func (r *registry) insertBefore(newer int32, id LightpathID, lp *Lightpath) *Lightpath {
	r.noteChange(id)
	if r.vacant == 0 {
		r.grow()
	}
	records, i := r.records, r.vacant
	added := &records[i]
	r.vacant = added.chain
	r.count++
	added.Lightpath = *lp
	added.ID = id

	bucket := r.bucket(id)
	added.chain = *bucket
	*bucket = i

	older := records[newer].older
	added.older, added.newer = older, newer
	records[older].newer = i
	records[newer].older = i
	return &added.Lightpath
}

// grow adds one vacant record, and keeps at least four buckets for each record.
func (r *registry) grow() {
	r.vacant = int32(len(r.records))
	r.records = append(r.records, record{})
	if 4*len(r.records) <= len(r.buckets) {
		return
	}
	r.buckets = make([]int32, 2*len(r.buckets))
	for i := r.records[0].newer; i != 0; i = r.records[i].newer {
		bucket := r.bucket(r.records[i].ID)
		r.records[i].chain = *bucket
		*bucket = i
	}
}

// above returns the record with the next higher ID, or 0. It tries the higher IDs in turn while it
// walks down the ring from the newest record, so it is quick whether the IDs are dense or sparse.
func (r *registry) above(id LightpathID) int32 {
	var lowestSeen int32
	guess := id + 1
	for i := r.records[0].older; i != 0 && r.records[i].ID > id; i = r.records[i].older {
		if found := *r.find(guess); found != 0 {
			return found
		}
		lowestSeen = i
		guess++
	}
	return lowestSeen
}

// remove takes a lightpath out and returns it, or returns nil if there is none with that ID.
func (r *registry) remove(id LightpathID) *Lightpath {
	if ref := r.find(id); *ref != 0 {
		return r.unlink(ref)
	}
	return nil
}

// unlink is remove for a result of find that is not 0.
func (r *registry) unlink(ref *int32) *Lightpath {
	i := *ref
	removed := &r.records[i]
	*ref = removed.chain
	r.records[removed.older].newer = removed.newer
	r.records[removed.newer].older = removed.older
	removed.chain = r.vacant
	r.vacant = i
	r.count--
	r.noteChange(removed.ID)
	return &removed.Lightpath
}
