package defrag

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// window is a place that would be free if some lightpaths left.
type window struct {
	spectrum.Assignment
	cost float64
	// held is how many moves its lightpaths need, at the least.
	held  int
	order int // in which it was found
	// alike is how many windows it stands for: itself, and the next starts with the same lightpaths.
	alike int
}

// surveyor lists windows.
type surveyor struct {
	board
	scans int32
	// owners has, by row, core and slot, the piece that was there at first, counted from 1.
	// A row is filled in when first needed.
	owners [][]int32
	met    []*piece
	// loads has, by core and start, what the window holds more than the one before, in shares
	// of a lightpath. edges marks the starts at which a lightpath comes or goes, on any core.
	loads []int32
	edges []byte
}

func (s *surveyor) read(v *spectrum.View, crowdingPrice float64) {
	s.board.read(v, crowdingPrice)
	s.scans, s.owners = 0, buffer.Resized(s.owners, v.NumRows())
	for row := range s.owners {
		s.owners[row] = s.owners[row][:0]
	}
}

// whole is one lightpath in shares. On n cores of a window, it has 1/n of that on each.
const whole = 1 << 12

// appendWindows appends those of r on p that hold at most that many lightpaths.
func (s *surveyor) appendWindows(windows []window, r *spectrum.Request, p topology.Path, maxCores, most int) []window {
	if s.steps--; !s.allows(r, p) {
		return windows
	}
	price := s.price(p)
	for f, cores := range search.Shapes(s.v, *r, p, maxCores) {
		if !s.findStarts(&f, p, false) {
			continue
		}
		s.weigh(p, f.Width, cores)
		add := func(start, alike int, chosen spectrum.CoreSet, load int32) {
			a := spectrum.Assignment{Path: p, Cores: chosen, Block: f.Block(start)}
			windows = append(windows, window{a, price * float64(f.Width*cores), int(load+whole-1) / whole, len(windows), alike})
		}
		if cores == 1 {
			for core := range s.starts {
				s.onCore(core, int32(most)*whole, add)
			}
			continue
		}
		accumulate(s.loads)
		for start := f.Lowest; start <= f.Highest; start += f.Step {
			if chosen, load := s.lightest(start, cores); chosen != 0 && load <= int32(most)*whole {
				add(start, 1, chosen, load)
			}
		}
	}
	return windows
}

// onCore adds the runs of starts between the edges, so its time follows the lightpaths and not the slots.
func (s *surveyor) onCore(core int, most int32, add func(start, alike int, chosen spectrum.CoreSet, load int32)) {
	starts, load := s.starts[core].Words(), int32(0)
	for from, to := 0, 0; from < s.v.Slots(); from = to {
		to, load = from+1+bytes.IndexByte(s.edges[from+1:], 1), load+s.loadAt(core, from)
		if load > most {
			continue
		}
		near := starts[:words.For(to)]
		for start := words.Next(near, from); start >= 0 && start < to; {
			end := min(words.NextClear(near, start), to)
			add(start, end-start, spectrum.Core(core), load)
			start = words.Next(near, end)
		}
	}
}

func (s *surveyor) loadAt(core, start int) int32 { return s.loads[core*(s.v.Slots()+1)+start] }

// weigh finds the loads and edges of the windows of a width on p.
func (s *surveyor) weigh(p topology.Path, width, cores int) {
	stride := s.v.Slots() + 1
	s.loads, s.edges = buffer.Zeroed(s.loads, s.v.Cores()*stride), buffer.Zeroed(s.edges, stride)
	s.edges[stride-1] = 1
	for _, piece := range s.piecesOn(p) {
		share := int32(whole * piece.need())
		if cores > 1 {
			share /= int32(min(cores, piece.cores.Count()))
		}
		if piece.moving { // it cannot be asked to leave a second time
			share = whole * (maxMoves + 1)
		}
		if !piece.converted {
			s.load(piece.cores, max(int(piece.start)-width+1, 0), int(piece.end), share)
			continue
		}
		for run := range s.slotsOn(piece, p, width).Runs() {
			s.load(piece.cores, run.Start, run.End, share)
		}
	}
}

func (s *surveyor) load(cores spectrum.CoreSet, from, to int, share int32) {
	s.edges[from], s.edges[to] = 1, 1
	for ; cores != 0; cores &= cores - 1 {
		loads := s.loads[bits.TrailingZeros64(uint64(cores))*(s.v.Slots()+1):]
		loads[from] += share
		loads[to] -= share
	}
}

// slotsOn returns the starts on p whose window meets a converted lightpath.
func (s *surveyor) slotsOn(piece *piece, p topology.Path, width int) *spectrum.Mask {
	var starts spectrum.Mask
	starts.Reset(s.v.Slots())
	for hop := range piece.Path.Hops() {
		if b := piece.BlockAt(hop); s.crosses(p, piece.Path.Link(hop)) {
			starts.Add(spectrum.Block{Start: b.Start - width + 1, End: b.End})
		}
	}
	return &starts
}

func (s *surveyor) crosses(p topology.Path, link topology.LinkID) bool {
	for l := range p.Links() {
		if s.v.Row(l) == s.v.Row(link) {
			return true
		}
	}
	return false
}

// piecesOn returns those that share a row with p and have not left. The result holds
// until the next call.
func (s *surveyor) piecesOn(p topology.Path) []*piece {
	s.scans, s.met = s.scans+1, s.met[:0]
	for l := range p.Links() {
		for _, i := range s.byRow[s.v.Row(l)] {
			if piece := &s.pieces[i]; piece.seen != s.scans && !piece.moved {
				piece.seen, s.met = s.scans, append(s.met, piece)
			}
		}
	}
	return s.met
}

// lightest chooses the cores with the least load at a start, or none if too few are open.
func (s *surveyor) lightest(start, cores int) (chosen spectrum.CoreSet, load int32) {
	for range cores {
		best := -1
		for core := range s.starts {
			if !chosen.Has(core) && s.starts[core].Has(start) && (best < 0 || s.loadAt(core, start) < s.loadAt(best, start)) {
				best = core
			}
		}
		if best < 0 {
			return 0, 0
		}
		chosen, load = chosen|spectrum.Core(best), load+s.loadAt(best, start)
	}
	return chosen, load
}

// appendHolders appends the lightpaths that are in a window now.
func (s *surveyor) appendHolders(holders []*piece, w *window) []*piece {
	s.scans++
	for l := range w.Path.Links() {
		for core := range w.Cores.All() {
			owners := s.ownersOf(s.v.Row(l))[core*s.v.Slots():]
			for slot := w.Block.Start; slot < w.Block.End; slot++ {
				if owners[slot] == 0 {
					continue
				}
				p := &s.pieces[owners[slot]-1]
				if p.seen != s.scans && !p.moved {
					p.seen, holders = s.scans, append(holders, p)
				}
				if !p.converted {
					slot = int(p.end) - 1
				}
			}
		}
	}
	return holders
}

func (s *surveyor) ownersOf(row int) []int32 {
	if len(s.owners[row]) > 0 {
		return s.owners[row]
	}
	owners := buffer.Zeroed(s.owners[row], s.v.Cores()*s.v.Slots())
	for _, i := range s.byRow[row] {
		p := &s.pieces[i]
		b := spectrum.Block{Start: int(p.start), End: int(p.end)}
		for hop := 0; p.converted && hop < p.Path.Hops(); hop++ {
			if s.v.Row(p.Path.Link(hop)) == row {
				b = p.BlockAt(hop)
			}
		}
		for core := range p.cores.All() {
			held := owners[core*s.v.Slots():][b.Start:b.End]
			for slot := range held {
				held[slot] = i + 1
			}
		}
	}
	s.owners[row] = owners
	return owners
}

// sortWindows puts the emptiest first, and then the cheapest.
func sortWindows(windows []window) {
	slices.SortFunc(windows, func(a, b window) int {
		switch {
		case a.held != b.held:
			return a.held - b.held
		case a.cost != b.cost:
			return cmp.Compare(a.cost, b.cost)
		}
		return a.order - b.order
	})
}
