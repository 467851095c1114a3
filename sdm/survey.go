package sdm

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// mostMet bounds the time of a decision on a large network.
const mostMet = 96

// survey measures the room on the live lightpaths' paths that meet a candidate.
type survey struct {
	view    *spectrum.View
	size    int       // words of a core
	weights []float64 // by core
	// open is by row and core. A row is read when first needed.
	open   []uint64
	isRead []bool
	onPath []bool
	met    []metPath
	masks  []uint64 // storage of their open slots
}

type metPath struct {
	path     topology.Path
	sharedKm float64
	width    int
	perSlot  float64  // the share of a typical block that a slot is
	open     []uint64 // by core
	room     float64
}

func (s *survey) begin(v *spectrum.View) {
	s.view, s.size = v, words.For(v.Slots())
	s.open, s.isRead, s.weights = buffer.Resized(s.open, v.NumRows()*v.Cores()*s.size), buffer.Zeroed(s.isRead, v.NumRows()), s.weights[:0]
	fewest := spectrum.MaxCores
	for core := range v.Cores() {
		fewest = min(fewest, max(s.disturbed(core).Count(), 1))
	}
	for core := range v.Cores() {
		x := float64(fewest) / float64(max(s.disturbed(core).Count(), 1))
		s.weights = append(s.weights, x*x*x)
	}
}

func (s *survey) disturbed(core int) spectrum.CoreSet {
	if s.view.Crosstalk() != spectrum.Precise {
		return 0
	}
	return s.view.Neighbors(core)
}

// meet lists one path of each node pair that shares a link with p, that with the least room first.
func (s *survey) meet(r spectrum.Request, p topology.Path, width int) {
	v, largest := s.view, spectrum.Request{Gbps: r.Gbps}
	s.onPath, s.met = buffer.Zeroed(s.onPath, v.NumRows()), s.met[:0]
	for l := range p.Links() {
		s.onPath[v.Row(l)] = true
	}
	for lp := range v.Lightpaths() {
		m := metPath{path: lp.Path, width: lp.Block.Width()}
		largest.Gbps = max(largest.Gbps, lp.Request.Gbps)
		for l := range lp.Path.Links() {
			if s.onPath[v.Row(l)] {
				m.sharedKm += max(v.Topology().Link(l).Km, 1e-6)
			}
		}
		if m.sharedKm > 0 {
			s.met = append(s.met, m)
		}
	}
	s.met = append(s.met, metPath{path: p, sharedKm: p.Km(), width: width})
	byEnds := func(a, b metPath) int {
		return int(cmp.Or(a.path.Source()-b.path.Source(), a.path.Target()-b.path.Target()))
	}
	slices.SortStableFunc(s.met, byEnds)
	s.met = slices.CompactFunc(s.met, func(a, b metPath) bool { return byEnds(a, b) == 0 })
	if len(s.met) > mostMet {
		slices.SortStableFunc(s.met, func(a, b metPath) int { return cmp.Compare(b.sharedKm, a.sharedKm) })
		s.met = s.met[:mostMet]
	}
	stride := v.Cores() * s.size
	s.masks = buffer.Resized(s.masks, len(s.met)*stride)
	for i := range s.met {
		s.met[i].open = s.masks[i*stride:][:stride]
		s.measure(&s.met[i], largest)
	}
	slices.SortStableFunc(s.met, func(a, b metPath) int { return cmp.Compare(a.room, b.room) })
}

func (s *survey) measure(m *metPath, largest spectrum.Request) {
	for mode := range s.view.Modes(largest, m.path) {
		m.width = max(m.width, min(mode.Slots+s.view.Guard(), s.view.Slots()))
		break
	}
	m.perSlot = 1 / (typicalShare * float64(m.width))
	copy(m.open, s.openOn(m.path.Link(0)))
	for l := range m.path.Links() {
		for i, x := range s.openOn(l) {
			m.open[i] &= x
		}
	}
	for core := range s.view.Cores() {
		m.room += s.roomIn(m, core, spectrum.Block{End: s.view.Slots()})
	}
}

func (s *survey) openOn(l topology.LinkID) []uint64 {
	v, row := s.view, s.view.Row(l)
	open := s.open[row*v.Cores()*s.size:][:v.Cores()*s.size]
	for core := 0; core < v.Cores() && !s.isRead[row]; core++ {
		for i := range s.size {
			open[core*s.size+i] = v.OpenWord(l, core, i)
		}
	}
	s.isRead[row] = true
	return open
}

// roomIn returns the room that a path loses with a block on one core.
func (s *survey) roomIn(m *metPath, core int, b spectrum.Block) (lost float64) {
	open := m.open[core*s.size:][:s.size]
	for at := words.Next(open, b.Start); at >= 0 && at < b.End; at = words.Next(open, at) {
		low := at
		if at == b.Start {
			low = words.RunBelow(open, at)
		}
		at = words.NextClear(open, at)
		lost += m.worth(at-low) - m.worth(b.Start-low) - m.worth(at-b.End)
	}
	return float64(lost * s.weights[core])
}

// worth is that of a run, in typical blocks. It grows with the cube up to one block.
func (m *metPath) worth(slots int) float64 {
	if slots <= 0 {
		return 0
	}
	x := float64(float64(slots) * m.perSlot)
	if x < 1 {
		return float64(x * x * x * (1.0 / 3))
	}
	return x - 2.0/3
}
