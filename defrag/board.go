package defrag

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// board is a network's state in a form on which reroutes are quickly tried and taken
// back. In one plan a lightpath moves at most once.
type board struct {
	v        *spectrum.View
	router   routing.Router
	policy   routing.Policy
	maxCores int
	err      error // the router's, if it failed
	// steps counts down, by the paths that are looked at.
	steps int

	size       int // words of a core
	leastGuard int // 0 if it is waived at the top
	// free is the slots that no lightpath holds where it was at first. open is those that
	// could be cleared: not behind a wall, pinned, or promised. Both are by row and core.
	free, open []uint64
	prices     []float64 // of a slot, by row
	lightpaths []spectrum.Lightpath
	pieces     []piece
	byRow      [][]int32 // the pieces that can move
	moves      []reroute

	starts []spectrum.Mask // by core
}

// piece is a lightpath on the board.
type piece struct {
	*spectrum.Lightpath
	// What scans read is kept here, close together.
	start, end int32
	cores      spectrum.CoreSet
	// escape is the cost of its cheapest free place at first: 0 if not known, or +Inf.
	escape float64
	// failedAt is the most moves with which it was found to have no way out.
	failedAt                 int32
	converted, moving, moved bool
	seen                     int32 // the last scan that met it
}

type reroute struct {
	piece *piece
	to    spectrum.Assignment
}

func (b *board) read(v *spectrum.View, crowdingPrice float64) {
	b.v, b.size, b.err, b.pieces, b.moves = v, words.For(v.Slots()), nil, b.pieces[:0], b.moves[:0]
	b.free, b.open = v.AppendFreeWords(b.free[:0]), v.Empty().AppendFreeWords(b.open[:0])
	b.prices, b.byRow, b.starts = buffer.Resized(b.prices, v.NumRows()), buffer.Resized(b.byRow, v.NumRows()), buffer.Resized(b.starts, v.Cores())

	for row, l := range v.Rows() {
		u := float64(v.BusySlots(l)) / float64(v.Cores()*v.Slots())
		b.byRow[row], b.prices[row] = b.byRow[row][:0], 1+float64(crowdingPrice*u*u)
	}
	b.leastGuard = v.Guard() * words.OneIf(v.MaxSignalSlots() < v.Slots())
	for w := range v.Walls() {
		for core := range w.Cores.All() {
			words.Clear(b.lane(b.open, w.Link, core), w.Block.Start, w.Block.End)
		}
	}
	b.lightpaths, b.pieces = buffer.Resized(b.lightpaths, v.NumLightpaths()), buffer.Zeroed(b.pieces, v.NumLightpaths())
	i := 0
	for b.lightpaths[i] = range v.Lightpaths() {
		p, lp := &b.pieces[i], &b.lightpaths[i]
		p.Lightpath, p.start, p.end, p.cores = lp, int32(lp.Block.Start), int32(lp.Block.End), lp.Cores
		if p.converted = lp.Converted(); lp.Pinned {
			b.paintPiece(b.open, p, words.Clear)
			p.moved = true // so it stays
		} else {
			for l := range p.Path.Links() {
				b.byRow[v.Row(l)] = append(b.byRow[v.Row(l)], int32(i))
			}
		}
		i++
	}
}

// need returns the fewest moves that may get a piece out of the way, as far as is known.
func (p *piece) need() int {
	if p.escape <= math.MaxFloat64 {
		return 1
	}
	return max(int(p.failedAt)+1, 2)
}

func (b *board) lane(grid []uint64, l topology.LinkID, core int) []uint64 {
	return grid[(b.v.Row(l)*b.v.Cores()+core)*b.size:][:b.size]
}

type brush func(w []uint64, lo, hi int)

func (b *board) paintPiece(grid []uint64, p *piece, paint brush) {
	for hop := range p.Path.Hops() {
		block := p.Block
		if p.converted {
			block = p.BlockAt(hop)
		}
		for core := range p.Cores.All() {
			paint(b.lane(grid, p.Path.Link(hop), core), block.Start, block.End)
		}
	}
}

// promise closes the slots of a place, or opens them again.
func (b *board) promise(a *spectrum.Assignment, paint brush) {
	for l := range a.Path.Links() {
		for core := range a.Cores.All() {
			paint(b.lane(b.open, l, core), a.Block.Start, a.Block.End)
		}
	}
}

// move sends a piece to a place that has been promised and is clear.
func (b *board) move(p *piece, to spectrum.Assignment) {
	b.paintPiece(b.free, p, words.Set)
	p.moved, b.moves = true, append(b.moves, reroute{p, to})
}

// takeBack undoes all but the first n moves.
func (b *board) takeBack(n int) {
	for ; len(b.moves) > n; b.moves = b.moves[:len(b.moves)-1] {
		m := &b.moves[len(b.moves)-1]
		b.promise(&m.to, words.Set)
		b.paintPiece(b.free, m.piece, words.Clear)
		m.piece.moved = false
	}
}

func (b *board) appendMoves(moves []spectrum.Move) []spectrum.Move {
	for _, m := range b.moves {
		moves = append(moves, m.piece.MoveTo(m.to))
	}
	return moves
}

// pathsOf returns a request's candidates, which hold until the next call.
func (b *board) pathsOf(r spectrum.Request) []topology.Path {
	paths, err := b.router.Routes(b.v, r)
	if err != nil && !errors.Is(err, spectrum.ErrBlocked) {
		b.err = err
	}
	return paths
}

func (b *board) allows(r *spectrum.Request, p topology.Path) bool {
	for hop := 0; b.policy != nil && hop < p.Hops(); hop++ {
		if b.policy.Forbids(b.v, p.Link(hop)) {
			return false
		}
	}
	return b.v.Permits(*r, p)
}

// mayMove asks the network, which knows only where lightpaths were at first. So the new
// path must also keep clear of any that the plan has moved, if the two may be tied.
func (b *board) mayMove(p *piece, path topology.Path) bool {
	for i := range b.moves {
		if m := &b.moves[i]; tied(p.Lightpath, m.piece.Lightpath) && !path.Equal(p.Path) && !m.to.Path.Equal(m.piece.Path) {
			return false
		}
	}
	return b.v.MayMove(*p.Lightpath, path)
}

func tied(a, b *spectrum.Lightpath) bool {
	if a.Request.Rules.IsZero() && b.Request.Rules.IsZero() {
		return false
	}
	return a.ID-spectrum.LightpathID(a.Part) == b.ID-spectrum.LightpathID(b.Part) ||
		a.Request.Constraints().Apart.From == b.ID || b.Request.Constraints().Apart.From == a.ID
}

// price returns the cost of one slot along p.
func (b *board) price(p topology.Path) (sum float64) {
	for l := range p.Links() {
		sum += b.prices[b.v.Row(l)]
	}
	return sum
}

func (b *board) cost(a *spectrum.Assignment) float64 {
	return b.price(a.Path) * float64(a.Block.Width()*a.Cores.Count())
}

// findStarts fills b.starts with those on p that are open and, if asked, free. It reports
// whether there are any.
func (b *board) findStarts(f *spectrum.Footprint, p topology.Path, onlyFree bool) (some bool) {
	for core := range b.starts {
		m := &b.starts[core]
		if m.Len() != b.v.Slots() {
			m.Reset(b.v.Slots())
		}
		w := m.Words()
		copy(w, b.lane(b.open, p.Link(0), core))
		for l := range p.Links() {
			open, free := b.lane(b.open, l, core), b.lane(b.free, l, core)
			if !onlyFree {
				free = open
			}
			for i := range w {
				w[i] &= open[i] & free[i]
			}
		}
		if words.Any(w) {
			f.KeepStarts(m, core)
			f.KeepQuiet(m, p, core)
			some = some || words.Any(w)
		}
	}
	return some
}

// freePlace returns the cheapest place of a piece that is free and open and costs less
// than a limit: on the earliest such path, at the lowest start. The cost is +Inf if there
// is none.
func (b *board) freePlace(p *piece, limit float64) (best spectrum.Assignment, cost float64) {
	cost = limit
	narrowest := b.narrowest(p)
	paths := b.pathsOf(p.Request)
	own := !slices.ContainsFunc(paths, p.Path.Equal)
	for i := range len(paths) + words.OneIf(own) {
		path := p.Path
		if i < len(paths) {
			path = paths[i]
		}
		if b.steps--; float64(path.Hops()*narrowest) >= cost || !b.mayHold(path, narrowest) {
			continue
		}
		for f, cores := range search.Shapes(b.v, p.Request, path, max(b.maxCores, p.Cores.Count())) {
			price := b.price(path) * float64(f.Width*cores)
			if price >= cost || !b.findStarts(&f, path, true) || !b.allows(&p.Request, path) || !b.mayMove(p, path) {
				continue
			}
			if start, chosen := search.Lowest(&f, path, b.starts, cores); chosen != 0 {
				best, cost = spectrum.Assignment{Path: path, Cores: chosen, Block: f.Block(start)}, price
			}
		}
	}
	if best.Cores == 0 {
		cost = math.Inf(1)
	}
	return best, cost
}

// narrowest returns the fewest slots in a row that a piece needs on any path.
func (b *board) narrowest(p *piece) int {
	fewest, cores := math.MaxInt, max(b.maxCores, p.Cores.Count())
	for m := range b.v.AllModes(p.Request) {
		fewest = min(fewest, (m.Slots+cores-1)/cores)
	}
	return fewest + b.leastGuard
}

// mayHold quickly rules out most paths that have no free run of a width.
func (b *board) mayHold(p topology.Path, width int) bool {
	stride, run := b.v.Cores()*b.size, 0
	for i := 0; i < stride; i += 2 {
		x, y, second := ^uint64(0), ^uint64(0), min(i+1, stride-1)
		for l := range p.Links() {
			at := b.v.Row(l) * stride
			x, y = x&b.free[at+i], y&b.free[at+second]
		}
		if y &= -uint64(second - i); x|y == 0 {
			run = 0
			continue
		}
		inX, inY := words.InWords(x, y, min(width, 64))
		if inX|inY != 0 || max(run+bits.TrailingZeros64(^x), bits.LeadingZeros64(^x)+bits.TrailingZeros64(^y)) >= width {
			return true
		}
		run = bits.LeadingZeros64(^y)
	}
	return false
}
