package alloc

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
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

	kernel.Recorder              // each lightpath adds its width to its kind's weight
	records         [][][]uint64 // of their starts, by core and path

	vacant []int32 // the places without a path
	widest int     // of all kinds so far

	load      []int // by row, the widths of the remembered lightpaths on it
	totalLoad int
}

type remembered struct {
	path        topology.Path
	index       int32
	signalSlots uint32
}

func newMemory(v *spectrum.View, size int) memory {
	m := memory{
		watchlist: newWatchlist(v, size), ring: make([]remembered, 0, size),
		load: make([]int, v.NumRows()),
	}
	m.Recorder = kernel.Recorder{
		Kinds: make([][]kernel.Kind, size), Permitted: make([][]uint64, v.Slots()+1),
		Size: m.words, AboveTop: ^words.Low(v.Slots() - (m.words-1)<<6),
	}
	for range v.Cores() {
		m.records = append(m.records, make([][]uint64, size))
	}
	for i := int32(size); i > 0; i-- {
		m.vacant = append(m.vacant, i-1)
	}
	return m
}

func (m *memory) remember(p topology.Path, signalSlots int) {
	if len(m.ring) < cap(m.ring) {
		m.ring = append(m.ring, remembered{})
	} else {
		m.forget(m.ring[m.next])
	}
	i := int32(m.find(p))
	if i < 0 {
		i, m.vacant = m.vacant[len(m.vacant)-1], m.vacant[:len(m.vacant)-1]
		m.toggle(int(i), p)
	}
	r := remembered{p, i, uint32(signalSlots)}
	m.count(r, 1)
	m.ring[m.next], m.next = r, (m.next+1)%cap(m.ring)
}

func (m *memory) forget(r remembered) {
	if m.count(r, -1); len(m.Kinds[r.index]) == 0 {
		m.toggle(int(r.index), r.path)
		m.vacant = append(m.vacant, r.index)
	}
}

// count adds a lightpath to its kind, or takes it out. A kind lasts while it has one.
func (m *memory) count(r remembered, by int32) {
	kinds, i := m.Kinds[r.index], 0
	for i < len(kinds) && kinds[i].SignalSlots < r.signalSlots {
		i++
	}
	if i == len(kinds) || kinds[i].SignalSlots != r.signalSlots {
		kinds = slices.Insert(kinds, i, m.newKind(int(r.signalSlots)))
		for _, records := range m.records {
			records[r.index] = slices.Grow(records[r.index][:0], len(kinds)*(kernel.Header+m.words))
		}
	}
	change := by * int32(kinds[i].Width)
	if kinds[i].Weight += uint32(change); kinds[i].Weight == 0 {
		kinds = slices.Delete(kinds, i, i+1)
	}
	m.Kinds[r.index] = kinds
	for core := range m.cores {
		m.cores[core].dirty[r.index>>6] |= 1 << (r.index & 63)
	}
	for l := range r.path.Links() {
		m.load[m.v.Row(l)] += int(change)
		m.totalLoad += int(change)
	}
}

func (m *memory) newKind(signalSlots int) kernel.Kind {
	if m.Permitted[signalSlots] == nil {
		var all spectrum.Mask
		all.Reset(m.v.Slots())
		all.Add(spectrum.Block{End: m.v.Slots()})
		m.v.KeepStarts(&all, signalSlots)
		m.Permitted[signalSlots] = all.Words()
	}
	width := widthOf(m.v, signalSlots)
	m.widest = max(m.widest, width)
	return kernel.Kind{Width: uint32(width), SignalSlots: uint32(signalSlots)}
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
		stored = append(stored, storedLightpath{slices.Collect(r.path.Links()), int(r.signalSlots)})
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
