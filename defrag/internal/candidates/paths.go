// Package candidates says where a defragmenter may look for room: on which paths ([Paths]), and on
// which sets of cores ([CoreSets]).
package candidates

import (
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Bounds is what the strategy's router and allocator allow. It has the fields of defrag.Bounds,
// which documents them.
type Bounds struct {
	Router   routing.Router
	Policy   routing.Policy
	MaxCores int
}

// OnlyListed reports whether the router allows no paths but those that it returns.
func (b *Bounds) OnlyListed() bool { return b.Policy != nil && b.Policy.OnlyListed() }

// superChannelPaths is how many paths are tried for a super-channel if the router gave none.
const superChannelPaths = 3

// Paths finds paths for a request beyond those that the router gave. It ranks them by km. Each
// path is in reach, and obeys the request's constraints and the router's policy.
//
// The zero value has no bounds. Call Begin for each request, before any search.
type Paths struct {
	Bounds

	view      *spectrum.View
	request   spectrum.Request
	stepLimit int

	cost   search.Cost // nil if there is no policy
	seeker search.Seeker
	kept   keptCosts
	// hasSearched says that the seeker has run Shortest for this request, so that the next search
	// can reuse the distances to the target.
	hasSearched bool
	onePath     [1]topology.Path
}

// Follow sets the bounds.
func (p *Paths) Follow(b Bounds) {
	p.Bounds = b
	p.cost = nil
	p.kept = keptCosts{}
	if b.Policy == nil {
		return
	}
	p.cost = func(v *spectrum.View, l topology.LinkID) float64 {
		if b.Policy.Forbids(v, l) {
			return math.Inf(1)
		}
		return routing.ByLength(v, l)
	}
}

// Begin sets the request that the searches are for. One search may extend at most stepLimit
// partial paths, where 0 asks for the default.
func (p *Paths) Begin(v *spectrum.View, r spectrum.Request, stepLimit int) {
	p.view = v
	p.request = r
	p.stepLimit = stepLimit
	p.hasSearched = false
}

// Shortest returns the shortest path whose links have a color in common. The error is
// [spectrum.NoSpectrum] if there is none, or [spectrum.SearchLimit].
func (p *Paths) Shortest(colors search.Colors) (topology.Path, error) {
	if p.hasSearched {
		return p.find((*search.Finder).BestAgain, colors)
	}
	p.prepareSeeker()
	p.hasSearched = true
	return p.find((*search.Finder).Best, colors)
}

// Footprint returns the request's footprint in a mode. It is for the colors of [Paths.Shortest],
// which are asked about modes by number.
func (p *Paths) Footprint(mode int) *spectrum.Footprint { return &p.seeker.Footprints[mode] }

// OrShortest returns the router's paths, if it gave any or allows no others. Otherwise it returns
// the shortest path that would carry the request on one core if no lightpath were in the way.
// That result is valid until the next call.
func (p *Paths) OrShortest(fromRouter []topology.Path) ([]topology.Path, error) {
	if len(fromRouter) > 0 || p.OnlyListed() {
		return fromRouter, nil
	}
	p.prepareSeeker()
	path, err := p.find((*search.Finder).Best, p.seeker.Unlit())
	if err != nil {
		return nil, err
	}
	p.onePath[0] = path
	return p.onePath[:], nil
}

// OrFewShortest is [Paths.OrShortest] for a request that may become a super-channel. In place of
// one path it finds a few, which would carry the request on the fewest cores.
func (p *Paths) OrFewShortest(fromRouter []topology.Path) []topology.Path {
	if len(fromRouter) > 0 || p.OnlyListed() {
		return fromRouter
	}
	p.prepareSeeker()
	paths, _ := p.seeker.Servable(superChannelPaths) // With no path, the caller finds no room.
	return paths
}

func (p *Paths) prepareSeeker() {
	cost := p.cost
	if cost == nil {
		cost = routing.ByLength
	}
	if origin, isKnown := p.originOfCosts(); isKnown && origin == p.kept.origin {
		p.seeker.BeginWithCosts(p.view, p.request, cost, p.stepLimit, p.kept.costs)
	} else {
		// Begin fails only on a negative cost, and no length is negative.
		_ = p.seeker.Begin(p.view, p.request, cost, p.stepLimit)
		if isKnown {
			p.kept = keptCosts{origin: origin, costs: slices.Clone(p.seeker.Costs)}
		}
	}
	p.seeker.Finder.KeepLeastCosts()
	p.hasSearched = false
}

func (p *Paths) find(method func(*search.Finder, *search.Query) ([]topology.LinkID, error), colors search.Colors) (topology.Path, error) {
	p.seeker.Colors = colors
	links, err := method(p.seeker.Finder, &p.seeker.Query)
	if err != nil {
		return topology.Path{}, err
	}
	return p.seeker.Path(links)
}
