package alloc

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/alloc/internal/kernel"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// MSCLOptions adjusts [MSCL].
type MSCLOptions struct {
	// Cost decides each pair's first path; give it the router's. It is read once, for
	// every link, in service or not. The default is hops.
	Cost func(v *spectrum.View, l topology.LinkID) float64
	// Widths are the widths of block, guard included, whose starts count. The default
	// is those of the request and of the live lightpaths, which it learns from the
	// Controller.
	Widths []int
	// MaxPaths is how many paths with room are compared. The default is 5.
	MaxPaths int
}

// MSCL returns minimum slot-continuity capacity loss, after Almeida et al.
// (Electronics Letters, 2013). It takes the placement that destroys the fewest start
// positions, summed over the widths and over the paths that share a link with the
// candidate. It counts less than XLRON's rule of that name, so their figures differ: only
// the first path of each ordered node pair, by default only the widths now in use, and
// as placements only the two ends of each free run, on the first MaxPaths paths with room.
//
// It watches every pair, so its time and memory grow with the square of the nodes. Where that
// would take over 1 GiB, at about 550 nodes, it watches 32,768 evenly spread pairs instead. It
// refuses over 4,096 nodes; [Headroom] has no such limit.
func MSCL(o MSCLOptions) Allocator {
	o.Widths = slices.Clone(o.Widths)
	m := &mscl{options: o}
	m.form = form{fit: m.place, maxPaths: cmp.Or(o.MaxPaths, 5)}
	return m
}

type mscl struct {
	options MSCLOptions
	form    form
	view    *spectrum.View
	list    *watchlist
	runs    kernel.Runs // a path's weight is the pairs whose first it is
	table   *runTable   // serves narrow widths, unless it is nil

	live []int // the lightpaths of each width
	// room[n] is the starts in a free run of n slots, over the widths that count.
	room    []int64
	widest  int // of those
	roomFor int // the request's width if that alone made it count, or 0; -1 if room is stale
}

// Validate finds each pair's first path, or reports why it cannot.
func (m *mscl) Validate(v *spectrum.View) error {
	if m.view == v {
		return nil
	}
	t := v.Topology()
	switch {
	case m.options.MaxPaths < 0:
		return fmt.Errorf("alloc: MSCL's number of paths is %d, which is negative", m.options.MaxPaths)
	case slices.ContainsFunc(m.options.Widths, func(w int) bool { return w < 1 }):
		return errors.New("alloc: MSCL's widths must be 1 or more")
	case t.NumNodes() > maxMSCLNodes || !watchesAll(v) && !fitsInMemory(v, 2*sampledPairs):
		return fmt.Errorf("alloc: for MSCL, %d nodes are too many on this grid", t.NumNodes())
	}
	costs := slices.Repeat([]float64{1}, t.NumLinks())
	if m.options.Cost != nil {
		if err := search.FillCosts(costs, v, nil, m.options.Cost); err != nil {
			return fmt.Errorf("alloc: %w", err)
		}
	}
	m.view = v
	m.watchFirstPaths(costs)
	m.live, m.room, m.roomFor = make([]int, widthOf(v, v.Slots())+1), make([]int64, v.Slots()+1), -1
	for _, width := range m.options.Widths {
		if width < len(m.live) {
			m.live[width] = 1
		}
	}
	return nil
}

const (
	// sampledPairs is about how many stand for all pairs, where those are too many.
	sampledPairs = 1 << 15
	maxMSCLNodes = 4096
)

func watchesAll(v *spectrum.View) bool {
	nodes := float64(v.Topology().NumNodes())
	return fitsInMemory(v, 8*nodes*nodes) // the paths take more than their masks
}

// watchFirstPaths watches a path once if it is the reverse of another, on the same rows.
func (m *mscl) watchFirstPaths(costs []float64) {
	v := m.view
	yen, nodes, sources := search.NewYen(search.NewGraph(v.Topology()), costs), v.Topology().NumNodes(), v.Topology().NumNodes()
	if !watchesAll(v) {
		sources = min(sampledPairs/nodes, nodes)
	}
	var paths []topology.Path
	var pairs []int64
	known := map[[2]int]int{}
	for target := range nodes {
		for i := range sources {
			source := (target*(nodes-sources) + i*nodes/sources) % nodes // evenly spread, and others for each target
			first, _ := yen.Paths(topology.NodeID(source), topology.NodeID(target), 1)
			if len(first) == 0 {
				continue
			}
			if back, ok := known[[2]int{target, source}]; ok && onSameRows(v, first[0], paths[back]) {
				pairs[back]++
				continue
			}
			known[[2]int{source, target}], paths, pairs = len(paths), append(paths, first[0]), append(pairs, 1)
		}
	}
	m.list = newWatchlist(v, len(paths))
	for i, p := range paths {
		m.list.toggle(i, p)
	}
	m.runs, m.table = kernel.Runs{Size: m.list.words, Weights: pairs}, newRunTable(v, paths, pairs)
}

func onSameRows(v *spectrum.View, there, back topology.Path) bool {
	same := there.Hops() == back.Hops()
	for hop := 0; same && hop < there.Hops(); hop++ {
		same = v.Row(there.Link(hop)) == v.Row(back.Link(back.Hops()-1-hop))
	}
	return same
}

// Provisioned counts a lightpath's width.
func (m *mscl) Provisioned(v *spectrum.View, lp spectrum.Lightpath) { m.count(v, &lp, 1) }

// Released stops counting a lightpath's width.
func (m *mscl) Released(v *spectrum.View, lp spectrum.Lightpath) { m.count(v, &lp, -1) }

func (m *mscl) count(v *spectrum.View, lp *spectrum.Lightpath, by int) {
	width := lp.Block.Width()
	if lp.Block.End == v.Slots() { // only then may its guard be waived, and the footprint is slow to find
		width = v.FootprintOf(*lp).Width
	}
	if m.Validate(v) == nil && len(m.options.Widths) == 0 && uint(width) < uint(len(m.live)) {
		if m.live[width] += by; m.live[width] == max(by, 0) {
			m.roomFor = -1
		}
	}
}

func (m *mscl) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	if m.Validate(v) != nil {
		return spectrum.Assignment{}, false
	}
	if m.list.isStale = true; m.table != nil {
		m.table.isStale = true
	}
	return m.form.Allocate(v, r, paths)
}

func (m *mscl) tabulateRoom(own int) {
	if m.live[own] > 0 || len(m.options.Widths) > 0 {
		own = 0
	}
	if m.roomFor == own {
		return
	}
	m.roomFor, m.widest = own, 1
	for n, widths := 1, 0; n < len(m.room); n++ {
		if m.live[n] > 0 || n == own {
			widths, m.widest = widths+1, n
		}
		m.room[n] = m.room[n-1] + int64(widths)
	}
	if copy(m.runs.Worth[64:], m.room); m.table != nil {
		m.table.setRoom(m.room, m.widest)
	}
}

func (m *mscl) place(c *Candidate) (start int, cost float64, ok bool) {
	starts := c.Starts().Words()
	if !words.Any(starts) {
		return 0, 0, false
	}
	width := c.Width()
	m.tabulateRoom(width)
	tabled := m.table != nil && width <= m.table.mostSlots
	if tabled {
		m.table.meet(c.Path)
	} else {
		m.list.meet(c.Path)
	}
	least := int64(min(c.bound, 1<<62)) + 1
	for i := range starts {
		for rest := words.Ends(starts, i); rest != 0; rest &= rest - 1 {
			s, lost := i<<6+bits.TrailingZeros64(rest), int64(0)
			b := spectrum.Block{Start: s, End: min(s+width, m.view.Slots())} // c.block, which costs 2% more
			if tabled {
				lost = m.table.loss(c.Core, b)
			} else {
				lost = m.list.loss(m, c.Core, m.roomFor, b, least)
			}
			if lost < least {
				start, least = s, lost
			}
		}
	}
	return start, float64(least), true
}

func (*mscl) refreshed(int, []uint64) {}

// lossOn returns the starts that a block destroys.
func (m *mscl) lossOn(paths []uint64, t *tally, enough int64) int64 {
	// No start that counts has a slot outside this window.
	b, r := t.block, &m.runs
	base, top := max(b.Start-m.widest+1, 0)&^7, min(b.End+m.widest-1, len(m.room)-1)
	if top-base > 63 {
		return m.wideLossOn(paths, t, enough)
	}
	r.Masks, r.Base, r.Start, r.End, r.Window = m.list.cores[t.core].free, base, b.Start-base, b.End-base, words.Low(top-base)
	return r.Loss(paths, enough)
}

func (m *mscl) wideLossOn(paths []uint64, t *tally, enough int64) (lost int64) {
	room, b := m.room, t.block
	for path := words.Next(paths, 0); path >= 0 && lost < enough; path = words.Next(paths, path) {
		paths[path>>6] &^= 1 << (path & 63)
		free, each := m.list.cores[t.core].free[path*m.list.words:][:m.list.words], int64(0)
		for at := words.Next(free, b.Start); uint(at) < uint(b.End); at = words.Next(free, at) {
			low := words.RunBelow(free, at)
			at = words.NextClear(free, at)
			each += room[at-low] - room[max(b.Start-low, 0)] - room[max(at-b.End, 0)]
		}
		lost += each * m.runs.Weights[path]
	}
	return lost
}
