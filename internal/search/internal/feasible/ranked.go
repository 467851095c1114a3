package feasible

import (
	"errors"
	"slices"

	"github.com/flexgrid-go/eon/internal/search/internal/shortest"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Ranked returns the k best feasible paths, best first, or all of them if there are fewer. At the
// step limit it returns the paths that it has, so it fails only if it has none or is interrupted.
func (f *Finder) Ranked(q *Query, k int) ([]topology.Path, error) {
	var paths []topology.Path
	err := f.EachRanked(q, k, func(p topology.Path) bool {
		paths = append(paths, p)
		return true
	})
	if q.Live.Interrupted() {
		return nil, spectrum.SearchLimit
	}
	if len(paths) == 0 {
		return nil, err
	}
	return paths, nil
}

// EachRanked calls more with each path of [Finder.Ranked] in turn, until more returns false. The
// callback must not use this finder. The error is [spectrum.SearchLimit] if k, the step limit or
// an interruption ended the listing, so that other paths may remain.
//
// As in [shortest.Yen], the paths that have not been listed are split into branches. SFPS finds
// the best path of each branch, and all those searches share the query's step limit.
func (f *Finder) EachRanked(q *Query, k int, more func(topology.Path) bool) error {
	links, err := f.Best(q)
	if err != nil {
		return err
	}
	waiting := []candidate{f.newCandidate(links, 0, nil)}
	wanted := k
	for len(waiting) > 0 {
		best := waiting[0]
		path, err := f.graph.Topology.Path(best.links...)
		if err != nil {
			return err
		}
		if !more(path) {
			return nil
		}
		wanted--
		waiting = f.addBranches(waiting[1:], best, wanted)
		if q.Live.Interrupted() {
			return spectrum.SearchLimit // A branch may be missing, and with it the next path.
		}
	}
	if wanted == 0 || f.Steps >= f.query.StepLimit {
		return spectrum.SearchLimit
	}
	return nil
}

// addBranches searches the branches that leave a listed path. It adds their best paths to those
// waiting, which are in order, and keeps only as many as are still wanted.
func (f *Finder) addBranches(waiting []candidate, listed candidate, wanted int) []candidate {
	// Late forks come first. They are quick to search, and set a ceiling that cuts the others short.
	lastFork := len(listed.links) - 1
	for f.query.IsPromising != nil && lastFork > listed.fork && !f.query.IsPromising(listed.links[:lastFork]) {
		lastFork--
	}
	for fork := lastFork; fork >= listed.fork && wanted > 0; fork-- {
		banned := listed.links[fork : fork+1]
		if fork == listed.fork {
			banned = slices.Concat(listed.banned, banned)
		}
		ceiling := shortest.Unreachable()
		if len(waiting) == wanted {
			ceiling = waiting[wanted-1].rank
		}
		f.sfps.branch.set(f.graph, f.query.Source, listed.links[:fork], banned, ceiling)

		links, err := f.bestLoopFree()
		if errors.Is(err, spectrum.SearchLimit) {
			break
		}
		if err != nil {
			continue // the branch has no feasible path under the ceiling
		}
		found := f.newCandidate(links, fork, banned)
		place, _ := slices.BinarySearchFunc(waiting, found, compareCandidates)
		waiting = slices.Insert(waiting, place, found)
		waiting = waiting[:min(len(waiting), wanted)]
	}
	return waiting
}

// candidate is the best path of the branch that has the root links[:fork] and the banned links.
type candidate struct {
	links  []topology.LinkID
	rank   shortest.Rank
	fork   int
	banned []topology.LinkID
}

func (f *Finder) newCandidate(links []topology.LinkID, fork int, banned []topology.LinkID) candidate {
	return candidate{
		links:  slices.Clone(links),
		rank:   f.graph.RankOf(f.query.Costs, links),
		fork:   fork,
		banned: banned,
	}
}

func compareCandidates(a, b candidate) int {
	switch {
	case a.rank == b.rank:
		return slices.Compare(a.links, b.links)
	case a.rank.Less(b.rank):
		return -1
	default:
		return 1
	}
}

// branch confines SFPS to the paths that begin with the links of a root, go on by a link that is
// not banned, and rank no worse than a ceiling.
type branch struct {
	root, banned []topology.LinkID
	ceiling      shortest.Rank
	closed       []bool // by node: it is the source or on the root, so no path may enter it again
}

func (b *branch) set(g *shortest.Graph, source topology.NodeID, root, banned []topology.LinkID, ceiling shortest.Rank) {
	b.root = root
	b.banned = banned
	b.ceiling = ceiling
	clear(b.closed)
	b.closed[source] = true
	for _, l := range root {
		b.closed[g.Arcs[l].To] = true
	}
}

// hasAllPaths reports whether the branch confines nothing.
func (b *branch) hasAllPaths() bool {
	return len(b.root) == 0 && len(b.banned) == 0 && !b.ceiling.Reachable()
}

// admits reports whether a partial path of that many hops may go on over an arc.
func (b *branch) admits(hops int, arc *shortest.Arc) bool {
	if hops < len(b.root) {
		return arc.Link == b.root[hops]
	}
	return !b.closed[arc.To] && (hops > len(b.root) || !slices.Contains(b.banned, arc.Link))
}
