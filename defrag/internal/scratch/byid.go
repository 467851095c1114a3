package scratch

import "github.com/flexgrid-go/eon/spectrum"

// ByID is a map from the IDs of live lightpaths to what a defragmenter keeps about them. IDs are
// given out in order, so those that are live at one time seldom share their low bits. That makes an
// array several times as quick as a Go map. Call Reset before any other method.
type ByID[T any] struct {
	// entries is indexed by the low bits of an ID. Its length is a power of two.
	entries []idEntry[T]
	// crowdedOut has the IDs whose entry was taken.
	crowdedOut map[spectrum.LightpathID]*T
	count      int
}

type idEntry[T any] struct {
	id    spectrum.LightpathID
	value *T // nil if the entry is vacant
}

// entriesPerID is the fewest entries that are kept for each ID.
const entriesPerID = 4

// Reset empties the map.
func (m *ByID[T]) Reset() {
	if m.entries == nil {
		m.entries = make([]idEntry[T], 64)
		m.crowdedOut = map[spectrum.LightpathID]*T{}
	}
	clear(m.entries)
	clear(m.crowdedOut)
	m.count = 0
}

func (m *ByID[T]) entry(id spectrum.LightpathID) *idEntry[T] {
	return &m.entries[uint(id)&uint(len(m.entries)-1)]
}

// Get returns the value of an ID, or nil.
func (m *ByID[T]) Get(id spectrum.LightpathID) *T {
	e := m.entry(id)
	if e.id == id && e.value != nil {
		return e.value
	}
	if len(m.crowdedOut) == 0 {
		return nil
	}
	return m.crowdedOut[id]
}

// Add gives a value, which must not be nil, to an ID that has none.
func (m *ByID[T]) Add(id spectrum.LightpathID, value *T) {
	if entriesPerID*m.count >= len(m.entries) {
		m.grow()
	}
	m.count++
	if e := m.entry(id); e.value == nil {
		*e = idEntry[T]{id: id, value: value}
	} else {
		m.crowdedOut[id] = value
	}
}

// Delete removes an ID that has a value.
func (m *ByID[T]) Delete(id spectrum.LightpathID) {
	m.count--
	if e := m.entry(id); e.id == id && e.value != nil {
		e.value = nil
	} else {
		delete(m.crowdedOut, id)
	}
}

// All yields the IDs and their values, in no set order.
func (m *ByID[T]) All(yield func(spectrum.LightpathID, *T) bool) {
	for _, e := range m.entries {
		if e.value != nil && !yield(e.id, e.value) {
			return
		}
	}
	for id, value := range m.crowdedOut {
		if !yield(id, value) {
			return
		}
	}
}

func (m *ByID[T]) grow() {
	old := *m
	*m = ByID[T]{entries: make([]idEntry[T], 4*len(old.entries)), crowdedOut: map[spectrum.LightpathID]*T{}}
	for id, value := range old.All {
		m.Add(id, value)
	}
}
