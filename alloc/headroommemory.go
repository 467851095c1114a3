package alloc

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// memory is the last lightpaths that were set up. Those with the same rows share a path, and
// those of one width on it a kind.
type memory struct {
	*watchlist
	ring []remembered // the oldest is at next, once it is full
	next int

	kinds                    []kind  // kind 0 stands for none
	narrowest                []int32 // by path
	vacantPaths, vacantKinds []int32
	widest                   int // of all kinds so far

	load      []int // by row, the widths of the remembered lightpaths on it
	totalLoad int
}

type kind struct {
	signalSlots, width int32
	weight             int32 // its width, for each time that it is in the ring
	wider              int32 // the next kind of its path
}

type remembered struct {
	path        topology.Path
	index, kind int32
}

func newMemory(v *spectrum.View, size int) memory {
	m := memory{
		watchlist: newWatchlist(v, size), ring: make([]remembered, 0, size),
		kinds: make([]kind, size+1), narrowest: make([]int32, size), load: make([]int, v.NumRows()),
	}
	for i := int32(size); i > 0; i-- {
		m.vacantPaths, m.vacantKinds = append(m.vacantPaths, i-1), append(m.vacantKinds, i)
	}
	return m
}

func pop(stack *[]int32) (top int32) {
	top, *stack = (*stack)[len(*stack)-1], (*stack)[:len(*stack)-1]
	return top
}

func (m *memory) remember(p topology.Path, signalSlots int) {
	if len(m.ring) < cap(m.ring) {
		m.ring = append(m.ring, remembered{})
	} else {
		m.forget(m.ring[m.next])
	}
	i := int32(m.find(p))
	if i < 0 {
		i = pop(&m.vacantPaths)
		m.put(int(i), p)
	}
	place := m.placeOf(i, int32(signalSlots))
	if *place == 0 || m.kinds[*place].signalSlots != int32(signalSlots) {
		k := pop(&m.vacantKinds)
		m.kinds[k], *place = kind{int32(signalSlots), int32(widthOf(m.v, signalSlots)), 0, *place}, k
		m.widest = max(m.widest, int(m.kinds[k].width))
		for core := range m.cores {
			words.Set(m.cores[core].dirty, int(i), int(i)+1)
		}
	}
	r := remembered{p, i, *place}
	m.count(r, 1)
	m.ring[m.next], m.next = r, (m.next+1)%cap(m.ring)
}

// placeOf returns where a path's list has the kind of a signal, or would have it.
func (m *memory) placeOf(path, signalSlots int32) *int32 {
	place := &m.narrowest[path]
	for *place != 0 && m.kinds[*place].signalSlots < signalSlots {
		place = &m.kinds[*place].wider
	}
	return place
}

func (m *memory) forget(r remembered) {
	if m.count(r, -1); m.kinds[r.kind].weight > 0 {
		return
	}
	*m.placeOf(r.index, m.kinds[r.kind].signalSlots), m.vacantKinds = m.kinds[r.kind].wider, append(m.vacantKinds, r.kind)
	if m.narrowest[r.index] == 0 {
		m.put(int(r.index), topology.Path{})
		m.vacantPaths = append(m.vacantPaths, r.index)
	}
}

func (m *memory) count(r remembered, by int32) {
	k := &m.kinds[r.kind]
	k.weight += by * k.width
	for l := range r.path.Links() {
		m.load[m.v.Row(l)] += int(by * k.width)
		m.totalLoad += int(by * k.width)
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
		stored = append(stored, storedLightpath{slices.Collect(r.path.Links()), int(h.kinds[r.kind].signalSlots)})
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
		m.remember(p, s.SignalSlots)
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
