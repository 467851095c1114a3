package defrag

import (
	"github.com/flexgrid-go/eon/internal/buffer"
	"github.com/flexgrid-go/eon/internal/words"
)

// auxiliaryGraph is the graph of Yin et al., without listing its edges. A vertex is
// a group (a stretch that must move) and one of its starts. Two vertices are joined
// if they are of one group, or if their groups are rivals and their blocks overlap.
type auxiliaryGraph struct {
	groups []group
	rivals []bool // by pair of groups: whether they have a link and a core in common

	// steps counts down; the search gives up at 0.
	steps int
	// chosen is each group's start in the largest set found, or -1.
	chosen []int
	size   int

	trial []int
	next  []int // by depth and group: the lowest start left, or -1
}

type group struct {
	starts []uint64
	width  int
}

// maximumIndependentSet finds a largest independent set, provided that one has at
// least atLeast vertices. It returns its size, or atLeast-1, and whether it
// finished within the steps.
//
// Of the vertices left, take the one whose block ends first. Some maximum set has
// it, or has the lowest vertex of a rival group that overlaps it: any other set can
// be changed into such a one by sliding a block down or adding it. So the search
// branches over groups, never over starts, and is still exact.
func (g *auxiliaryGraph) maximumIndependentSet(atLeast int) (size int, finished bool) {
	n := len(g.groups)
	g.size, g.chosen, g.trial, g.next = atLeast-1, buffer.Resized(g.chosen, n), buffer.Resized(g.trial, n), buffer.Resized(g.next, (n+1)*n)
	for i, gr := range g.groups {
		g.trial[i], g.next[i] = -1, words.Next(gr.starts, 0)
	}
	finished = g.branch(0)
	return g.size, finished
}

func (g *auxiliaryGraph) branch(depth int) (finished bool) {
	n := len(g.groups)
	next := g.next[depth*n : (depth+1)*n]
	left, first, firstEnd := 0, -1, 0
	for i, start := range next {
		if start < 0 {
			continue
		}
		if left++; first < 0 || start+g.groups[i].width < firstEnd {
			first, firstEnd = i, start+g.groups[i].width
		}
	}
	if left == 0 && depth > g.size {
		g.size = depth
		copy(g.chosen, g.trial)
	}
	for i := 0; i < n && depth+left > g.size; i++ {
		if next[i] < 0 || next[i] >= firstEnd || i != first && !g.rivals[first*n+i] {
			continue
		}
		if g.steps <= 0 {
			return false
		}
		g.steps--
		g.take(i, next, g.next[(depth+1)*n:(depth+2)*n])
		g.trial[i] = next[i]
		if !g.branch(depth + 1) {
			return false
		}
		g.trial[i] = -1
	}
	return true
}

// take sets after to the vertices left once group i has its lowest.
func (g *auxiliaryGraph) take(i int, before, after []int) {
	end := before[i] + g.groups[i].width
	for j, start := range before {
		if after[j] = start; start >= 0 && start < end && g.rivals[i*len(before)+j] {
			after[j] = words.Next(g.groups[j].starts, end)
		}
	}
	after[i] = -1
}
