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
	ref := l.find(id)
	i := *ref
	if i == 0 {
		return nil
	}
	r := &l.records[i]
	*ref = r.chain
	l.records[r.older].newer = r.newer
	l.records[r.newer].older = r.older
	r.chain, l.vacant = l.vacant, i
	l.count--
	return &r.Lightpath
}

// restore undoes the last remove that still stands, whose record is the first vacant one.
func (l *registry) restore(i int32, was *record) *Lightpath {
	r, bucket := &l.records[i], l.bucket(was.ID)
	l.vacant, *r = r.chain, *was
	r.chain, *bucket = *bucket, i
	l.records[r.older].newer, l.records[r.newer].older = i, i
	l.count++
	return &r.Lightpath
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
