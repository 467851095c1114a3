package alloc

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// memory is the last lightpaths that were set up. Those with the same links and
// width share a watch.
type memory struct {
	*watchlist
	ring   []remembered // the oldest is at next, once it is full
	next   int
	times  []int32 // by watch, how often it is in the ring
	widths []int32 // by watch, of its block
	vacant []int

	load      []int // by row, the widths of the remembered lightpaths on it
	totalLoad int
}

type remembered struct {
	watch
	index int
}

func newMemory(v *spectrum.View, size int) memory {
	m := memory{
		watchlist: newWatchlist(v, size), ring: make([]remembered, 0, size),
		times: make([]int32, size), widths: make([]int32, size), vacant: make([]int, size), load: make([]int, v.NumRows()),
	}
	for i := range m.vacant {
		m.vacant[i] = size - 1 - i
	}
	return m
}

func (m *memory) remember(w watch) {
	if len(m.ring) < cap(m.ring) {
		m.ring = append(m.ring, remembered{})
	} else {
		m.forget(m.ring[m.next].index)
	}
	i := m.find(w)
	if i < 0 {
		i, m.vacant = m.vacant[len(m.vacant)-1], m.vacant[:len(m.vacant)-1]
		m.put(i, w)
		m.widths[i] = int32(widthOf(m.v, w.signalSlots))
	}
	m.count(i, 1)
	m.ring[m.next], m.next = remembered{w, i}, (m.next+1)%cap(m.ring)
}

func (m *memory) forget(i int) {
	if m.count(i, -1); m.times[i] == 0 {
		m.put(i, watch{})
		m.vacant = append(m.vacant, i)
	}
}

func (m *memory) count(i, by int) {
	m.times[i] += int32(by)
	width := by * int(m.widths[i])
	for l := range m.watches[i].path.Links() {
		m.load[m.v.Row(l)] += width
		m.totalLoad += width
	}
}

type storedLightpath struct {
	Links       []topology.LinkID `json:"links"`
	SignalSlots int               `json:"signal_slots"`
}

// StateName names the memory in a snapshot.
func (h *headroom) StateName() string { return "headroom" }

// MarshalState returns the remembered lightpaths, oldest first.
func (h *headroom) MarshalState() ([]byte, error) {
	stored := []storedLightpath{}
	for _, r := range slices.Concat(h.ring[h.next:], h.ring[:h.next]) {
		stored = append(stored, storedLightpath{slices.Collect(r.path.Links()), r.signalSlots})
	}
	return json.Marshal(stored)
}

// UnmarshalState replaces the memory.
func (h *headroom) UnmarshalState(v *spectrum.View, data []byte) error {
	var stored []storedLightpath
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	if err := h.Validate(v); err != nil {
		return err
	}
	m := newMemory(v, headroomMemory)
	for _, s := range stored {
		p, err := v.Topology().Path(s.Links...)
		if err != nil {
			return err
		}
		if s.SignalSlots < 1 || s.SignalSlots > v.MaxSignalSlots() {
			return fmt.Errorf("alloc: a signal of %d slots does not fit the band", s.SignalSlots)
		}
		m.remember(watch{p, s.SignalSlots})
	}
	h.memory = m
	return nil
}

// RelinkState forgets the lightpaths over a link that is gone, and renumbers the others.
func (h *headroom) RelinkState(data []byte, links []topology.LinkID) ([]byte, error) {
	var stored []storedLightpath
	if err := json.Unmarshal(data, &stored); err != nil {
		return nil, err
	}
	return json.Marshal(slices.DeleteFunc(stored, func(s storedLightpath) bool {
		for hop, l := range s.Links {
			if s.Links[hop] = -1; uint(l) < uint(len(links)) {
				s.Links[hop] = links[l]
			}
		}
		return slices.Contains(s.Links, -1)
	}))
}
