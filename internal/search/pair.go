package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// CheapestPair returns the two paths of least total cost that share no fiber and, if asked, no
// node between their ends; the cheaper first. It is Bhandari's algorithm: a second shortest
// path may run backwards along the first, and where it does, both give those links up.
//
// Each node is split in two, so that passing through it is an arc too.
func CheapestPair(g *Graph, costs []float64, source, target topology.NodeID, nodeDisjoint bool) (pair [2][]topology.LinkID, ok bool) {
	f := flow{g: g, costs: wholeNumbers(costs), nodeDisjoint: nodeDisjoint, onLink: make([]bool, len(g.arcs)), through: make([]int, len(g.out))}
	for range pair {
		if !f.augment(source, target) {
			return pair, false
		}
	}
	pair = [2][]topology.LinkID{f.takePath(source, target), f.takePath(source, target)}
	if rankOf(g, costs, pair[1]).less(rankOf(g, costs, pair[0])) {
		pair[0], pair[1] = pair[1], pair[0]
	}
	return pair, true
}

// wholeNumbers scales costs so that sums are exact, or going back and forth could seem to gain.
func wholeNumbers(costs []float64) []float64 {
	total := 0.0
	for _, c := range costs {
		if !math.IsInf(c, 1) {
			total += c / float64(len(costs))
		}
	}
	_, exponent := math.Frexp(total)
	whole := make([]float64, len(costs))
	for l, c := range costs {
		whole[l] = math.Round(math.Ldexp(c, 52-exponent-bits.Len(uint(len(costs)))))
	}
	return whole
}

func rankOf(g *Graph, costs []float64, links []topology.LinkID) (r rank) {
	for _, l := range links {
		r = r.over(g.arcs[l], costs[l])
	}
	return r
}

type flow struct {
	g            *Graph
	costs        []float64
	nodeDisjoint bool
	onLink       []bool
	through      []int // by node
}

// step is how a half of a node was reached: from the other half, or over a link.
type step struct {
	from int
	link topology.LinkID
}

// augment sends one more path, by Bellman and Ford's search, as going back has a negative
// cost. Half 2n of a node is where links enter it, and 2n+1 where they leave.
func (f *flow) augment(source, target topology.NodeID) bool {
	dist, steps := slices.Repeat([]rank{unreachable()}, 2*len(f.g.out)), make([]step, 2*len(f.g.out))
	queue, queued := []int{2*int(source) + 1}, make([]bool, len(dist))
	dist[queue[0]] = rank{}
	for ; len(queue) > 0; queue = queue[1:] {
		half := queue[0]
		queued[half] = false
		reach := func(to int, link topology.LinkID, by rank) {
			if d := dist[half].plus(by); d.less(dist[to]) && d.reachable() {
				if dist[to], steps[to] = d, (step{half, link}); !queued[to] {
					queue, queued[to] = append(queue, to), true
				}
			}
		}
		n, leaving := half/2, half%2 == 1
		if leaving && f.through[n] > 0 || !leaving && (f.through[n] == 0 || !f.nodeDisjoint) {
			reach(half^1, -1, rank{})
		}
		for _, a := range f.g.out[n] {
			if leaving && !f.onLink[a.link] {
				reach(2*int(a.to), a.link, rank{f.costs[a.link], 1, a.mm})
			} else if !leaving && f.onLink[a.reverse] {
				reach(2*int(a.to)+1, a.reverse, rank{-f.costs[a.reverse], -1, -a.mm})
			}
		}
	}
	if !dist[2*target].reachable() {
		return false
	}
	for half := 2 * int(target); half != 2*int(source)+1; half = steps[half].from {
		if s := steps[half]; s.link >= 0 {
			f.onLink[s.link] = !f.onLink[s.link]
		} else {
			f.through[half/2] += 2*(half%2) - 1
		}
	}
	return true
}

// takePath follows the flow, which has no cycle since each hop counts.
func (f *flow) takePath(at, target topology.NodeID) (links []topology.LinkID) {
	for at != target {
		a := f.g.out[at][slices.IndexFunc(f.g.out[at], func(a arc) bool { return f.onLink[a.link] })]
		links, f.onLink[a.link], at = append(links, a.link), false, a.to
	}
	return links
}
