package alloc

import (
	"slices"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// rootScale turns square roots into whole numbers, whose sum has no order.
const rootScale = 1 << 16

// firstRecordBytes is room for all records on a usual grid. On a huge one they grow with the places in use.
const firstRecordBytes = 16 << 20

// memory is the last lightpaths that were set up. Those with the same rows and signal are a kind, whose
// weight is their widths together. A place of the watchlist has up to four kinds with the same rows.
type memory struct {
	*watchlist
	ring []remembered // the oldest is at next, once it is full
	next int

	starts    kernel.Starts
	records   [][][4]uint64 // by core
	permitted []uint32      // by signal, where starts has its mask, or 0
	empty     spectrum.Mask
	vacant    []int32 // the places without a path

	load      []int // by row, the widths of the remembered lightpaths on it
	totalLoad int
}

type remembered struct {
	path                     topology.Path
	place, kind, signalSlots int32
}

func newMemory(v *spectrum.View, size int) memory {
	m := memory{watchlist: newWatchlist(v, size), ring: make([]remembered, 0, size), permitted: make([]uint32, v.Slots()+1), load: make([]int, v.NumRows())}
	m.starts = kernel.Starts{
		Kinds: slices.Repeat([]kernel.Kinds{{Width: [4]uint32{1, 1, 1, 1}}}, size), Widest: 1, Permitted: make([]uint64, m.words, 64*m.words),
		Size: m.words, AboveTop: ^words.Low(v.Slots() - (m.words-1)<<6),
		Scale: float64(v.Slots()) * rootScale * rootScale,
	}
	for range v.Cores() {
		m.records = append(m.records, make([][4]uint64, min(size*(kernel.Header+m.words), firstRecordBytes/32/v.Cores())))
	}
	m.reserveRows()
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
	r := remembered{path: p, signalSlots: int32(signalSlots)}
	r.place, r.kind = m.kindOf(p, signalSlots)
	m.count(r, 1)
	m.ring[m.next], m.next = r, (m.next+1)%cap(m.ring)
}

// kindOf finds a lightpath's kind, or begins it.
func (m *memory) kindOf(p topology.Path, signalSlots int) (place, kind int32) {
	place, permitted := -1, m.permittedFor(signalSlots)
	for i := range m.sameRows(p) {
		kinds := &m.starts.Kinds[i]
		for k, weight := range &kinds.Weight {
			if weight == 0 && place < 0 {
				place, kind = int32(i), int32(k)
			} else if weight != 0 && kinds.Permitted[k] == permitted {
				return int32(i), int32(k)
			}
		}
	}
	if place < 0 {
		place, m.vacant = m.vacant[len(m.vacant)-1], m.vacant[:len(m.vacant)-1]
		m.toggle(int(place), p)
		for core, records := range m.records {
			if lacking := int(place+1)*(kernel.Header+m.words) - len(records); lacking > 0 {
				m.records[core] = append(records, make([][4]uint64, lacking)...)
			}
		}
	}
	kinds, width := &m.starts.Kinds[place], widthOf(m.v, signalSlots)
	kinds.Width[kind], kinds.Permitted[kind], m.starts.Widest = uint32(width), permitted, max(m.starts.Widest, width)
	for core := range m.cores {
		m.cores[core].dirty[place>>6] |= 1 << (place & 63)
	}
	return place, kind
}

func (m *memory) permittedFor(signalSlots int) uint32 {
	if m.permitted[signalSlots] == 0 {
		m.empty.Reset(m.v.Slots())
		m.empty.Add(spectrum.Block{End: m.v.Slots()})
		m.v.KeepStarts(&m.empty, signalSlots)
		m.permitted[signalSlots], m.starts.Permitted = uint32(len(m.starts.Permitted)), append(m.starts.Permitted, m.empty.Words()...)
	}
	return m.permitted[signalSlots]
}

func (m *memory) forget(r remembered) {
	kinds := &m.starts.Kinds[r.place]
	if m.count(r, -1); kinds.Weight[r.kind] != 0 {
		return
	}
	wasWidest := int(kinds.Width[r.kind]) == m.starts.Widest
	if kinds.Width[r.kind] = 1; wasWidest {
		m.narrow()
	}
	if kinds.Weight == [4]uint32{} {
		m.toggle(int(r.place), r.path)
		m.vacant = append(m.vacant, r.place)
	}
}

// narrow finds the widest kind again, so that a wide lightpath slows decisions only while it is remembered.
func (m *memory) narrow() {
	widest := 1
	for i := 0; i < len(m.starts.Kinds) && widest < m.starts.Widest; i++ {
		widest = max(widest, int(slices.Max(m.starts.Kinds[i].Width[:])))
	}
	m.starts.Widest = widest
}

func (m *memory) count(r remembered, by int) {
	kinds := &m.starts.Kinds[r.place]
	by *= int(kinds.Width[r.kind])
	kinds.Weight[r.kind] += uint32(by)
	for l := range r.path.Links() {
		m.load[m.v.Row(l)] += by
		m.totalLoad += by
	}
}
