package search

import (
	"errors"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// branch confines a search to the paths that follow a root, then avoid some links, and
// rank no worse than a ceiling.
type branch struct {
	root, banned []topology.LinkID
	ceiling      rank
	closed       []bool // by node: on the root, so not to be entered again
}

func (b *branch) open(g *Graph, source topology.NodeID, root, banned []topology.LinkID, ceiling rank) {
	b.root, b.banned, b.ceiling = root, banned, ceiling
	clear(b.closed)
	b.closed[source] = true
	for _, l := range root {
		b.closed[g.arcs[l].to] = true
	}
}

// admits reports whether a path of that many hops may go on over an arc.
func (b *branch) admits(hops int, a *arc) bool {
	if hops < len(b.root) {
		return a.link == b.root[hops]
	}
	return !b.closed[a.to] && (hops > len(b.root) || !slices.Contains(b.banned, a.link))
}

// ranked is the best path of the branch whose root is links[:fork].
type ranked struct {
	rank          rank
	links, banned []topology.LinkID
	fork          int
}

func compareRanked(a, b ranked) int {
	switch {
	case a.rank == b.rank:
		return slices.Compare(a.links, b.links)
	case a.rank.less(b.rank):
		return -1
	}
	return 1
}

// Ranked returns the k best feasible paths, or all if there are fewer. It splits the
// rest into branches as [Yen] does, and gives each to the search of [Finder.Best]. At
// the step limit it returns the paths that it has, and fails only if it has none.
func (f *Finder) Ranked(q *Query, k int) (paths []topology.Path, err error) {
	err = f.EachRanked(q, k, func(p topology.Path) bool {
		paths = append(paths, p)
		return true
	})
	if paths != nil {
		return paths, nil
	}
	return nil, err
}

// EachRanked gives the paths of [Finder.Ranked] to more, until that returns false. Its error
// is spectrum.SearchLimit if it stopped with paths still to give.
func (f *Finder) EachRanked(q *Query, k int, more func(topology.Path) bool) error {
	links, err := f.Best(q)
	if err != nil {
		return err
	}
	for waiting := []ranked{f.rankedOf(links, nil, 0)}; len(waiting) > 0; k-- {
		p, err := f.g.Topology.Path(waiting[0].links...)
		if err != nil || !more(p) {
			return err
		}
		waiting = f.addBranches(waiting[1:], waiting[0], k-1)
	}
	if k == 0 || f.Steps >= f.StepLimit {
		return spectrum.SearchLimit
	}
	return nil
}

// addBranches keeps the wanted best of those waiting and of the branches off a path. Late
// forks come first: they are quick, and set a ceiling that cuts the others short.
func (f *Finder) addBranches(waiting []ranked, off ranked, wanted int) []ranked {
	for fork := len(off.links) - 1; fork >= off.fork && wanted > 0; fork-- {
		banned, ceiling := off.links[fork:fork+1], unreachable()
		if fork == off.fork {
			banned = slices.Concat(off.banned, banned)
		}
		if len(waiting) == wanted {
			ceiling = waiting[wanted-1].rank
		}
		f.branch.open(f.g, f.Source, off.links[:fork], banned, ceiling)
		links, err := f.withoutLoops()
		if errors.Is(err, spectrum.SearchLimit) {
			break
		} else if err == nil {
			found := f.rankedOf(links, banned, fork)
			at, _ := slices.BinarySearchFunc(waiting, found, compareRanked)
			waiting = slices.Insert(waiting, at, found)[:min(len(waiting)+1, wanted)]
		}
	}
	return waiting
}

func (f *Finder) rankedOf(links, banned []topology.LinkID, fork int) ranked {
	return ranked{rankOf(f.g, f.Costs, links), slices.Clone(links), banned, fork}
}
