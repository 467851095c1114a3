package spectrum

import "iter"

// registry stores the live lightpaths: a hash table by ID, threaded on a ring in ID
// order. IDs are consecutive, so their low bits hash them almost without
// collisions, which makes this several times faster than a map.
type registry struct {
	records []record // record 0 is the ring's head, and stands for "none"
	buckets []int32
	vacant  int32
	count   int
	lastID  LightpathID
}

type record struct {
	Lightpath
	chain        int32 // the next record of the bucket, or of the vacant list
	older, newer int32
}

func newRegistry() registry { return registry{records: make([]record, 1), buckets: make([]int32, 64)} }

func (l *registry) bucket(id LightpathID) *int32 { return &l.buckets[int(id)&(len(l.buckets)-1)] }

// find returns the reference to id's record, which is 0 if there is none.
func (l *registry) find(id LightpathID) *int32 {
	ref := l.bucket(id)
	for *ref != 0 && l.records[*ref].ID != id {
		ref = &l.records[*ref].chain
	}
	return ref
}

// get returns a lightpath or nil. The pointer holds until the next add.
func (l *registry) get(id LightpathID) *Lightpath {
	if i := *l.find(id); i != 0 {
		return &l.records[i].Lightpath
	}
	return nil
}

// add returns a record with the next ID, for the caller to fill in whole.
func (l *registry) add() *Lightpath {
	if l.vacant == 0 {
		l.grow()
	}
	i := l.vacant
	r, head := &l.records[i], &l.records[0]
	l.vacant = r.chain
	l.count++
	l.lastID++
	r.ID = l.lastID
	bucket := l.bucket(r.ID)
	r.chain, *bucket = *bucket, i
	r.older, r.newer = head.older, 0
	l.records[head.older].newer = i
	head.older = i
	return &r.Lightpath
}

func (l *registry) grow() {
	l.vacant = int32(len(l.records))
	l.records = append(l.records, record{})
	if 4*len(l.records) <= len(l.buckets) {
		return
	}
	l.buckets = make([]int32, 2*len(l.buckets))
	for i := l.records[0].newer; i != 0; i = l.records[i].newer {
		bucket := l.bucket(l.records[i].ID)
		l.records[i].chain, *bucket = *bucket, i
	}
}

// remove returns the lightpath that it took out, or nil. The pointer holds until
// the next add.
func (l *registry) remove(id LightpathID) *Lightpath {
	if ref := l.find(id); *ref != 0 {
		return l.unlink(ref)
	}
	return nil
}

func (l *registry) unlink(ref *int32) *Lightpath {
	i := *ref
	r := &l.records[i]
	*ref = r.chain
	l.records[r.older].newer = r.newer
	l.records[r.newer].older = r.older
	r.chain, l.vacant = l.vacant, i
	l.count--
	return &r.Lightpath
}

// insert enters a lightpath under an ID that was given out before.
func (l *registry) insert(lp *Lightpath) *Lightpath {
	newer, lastID := l.above(lp.ID), l.lastID
	l.lastID = lp.ID - 1
	*l.add() = *lp
	l.lastID = lastID
	i := l.records[0].older
	if r := &l.records[i]; newer != 0 {
		l.records[0].older, l.records[r.older].newer = r.older, 0
		r.older, r.newer = l.records[newer].older, newer
		l.records[r.older].newer, l.records[newer].older = i, i
	}
	return &l.records[i].Lightpath
}

// above returns the record with the next higher ID, or 0. It tries the IDs in turn while it
// walks down from the newest, so it is quick whether they are dense or few.
func (l *registry) above(id LightpathID) (found int32) {
	for i, next := l.records[0].older, id+1; i != 0 && l.records[i].ID > id; i, next = l.records[i].older, next+1 {
		if probed := *l.find(next); probed != 0 {
			return probed
		}
		found = i
	}
	return found
}

// NumLightpaths returns the number of live lightpaths.
func (v *View) NumLightpaths() int { return v.lightpaths.count }

// Lightpath returns a live lightpath as it is now.
func (v *View) Lightpath(id LightpathID) (Lightpath, bool) {
	if lp := v.lightpaths.get(id); lp != nil {
		return *lp, true
	}
	return Lightpath{}, false
}

// Lightpaths yields the live lightpaths by rising ID. The loop may release the
// lightpath that it was just given, but must change nothing else.
func (v *View) Lightpaths() iter.Seq[Lightpath] {
	return func(yield func(Lightpath) bool) {
		l := &v.lightpaths
		for i := l.records[0].newer; i != 0 && yield(l.records[i].Lightpath); {
			i = l.records[i].newer
		}
	}
}
