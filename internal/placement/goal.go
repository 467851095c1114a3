package placement

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// task is the service that the searcher is placing, and how the search for it stands.
type task struct {
	// request is what the service is to have, with its whole rate.
	request spectrum.Request
	// service is what it has now. Its ID is 0 if it is new.
	service spectrum.Service
	paths   [2]servicePath
	// goals are the ways to serve the request, the most welcome first.
	goals []goal
	// later is nil unless the service is a member of a joint search.
	later *laterMembers
	// skipsRescue keeps the search from asking the defragmenter.
	skipsRescue bool

	// maxCarriers is the most carriers of one path. It is 1 if the rate cannot be split.
	maxCarriers int
	// leading has a rate for each class that the largest carrier of a path can be in.
	leading []float64
	// sharedChannel is the request's channel if the rate can be split, and otherwise zero.
	sharedChannel spectrum.Channel

	// gaveUp is set if the search left something untried that might have had room.
	gaveUp bool
	// err ends the search. It is the fault of an algorithm, or SearchLimit after an interruption or
	// at the limit of a joint search.
	err error
	// routerFault is a path that does not join the request's nodes. As for a plain request, it is
	// reported only if the request is not carried.
	routerFault error
	// vacated caches the result of withoutOwnLightpaths.
	vacated *spectrum.View
}

// servicePath is the working path or the backup path of a service.
type servicePath struct {
	isBackup bool
	// A path's lightpaths are all lit or all failed. A path that is yet to be set up has none.
	lit, failed []spectrum.Lightpath
	// request is for the algorithms. It has the whole rate, and of the constraints only those that
	// limit a single lightpath. Whatever other services demand is in it as links to avoid.
	request spectrum.Request
}

func (p *servicePath) isLit() bool { return p.lit != nil }

func (p *servicePath) isPinned() bool {
	return slices.ContainsFunc(p.lit, func(lp spectrum.Lightpath) bool { return lp.Pinned })
}

// route returns the route of a path that is lit.
func (p *servicePath) route() topology.Path { return p.lit[0].Path }

// goal is one way to serve a request: the one or two paths to place, and perhaps one to tear down.
// Any other path of the service is left as it is.
type goal struct {
	paths   [2]goalPath
	count   int
	dropped *servicePath
}

// goalPath is a path of a goal.
type goalPath struct {
	*servicePath
	// keepsRoute is true if the path must stay on its route. Its carriers may still move along it.
	keepsRoute bool
	// narrowed is the path's request, kept clear of the other path too if that one stays.
	narrowed spectrum.Request
}

// routes has a route for each path of a goal.
type routes [2]topology.Path

func anywhere(p *servicePath) goalPath { return goalPath{servicePath: p} }

func onItsRoute(p *servicePath) goalPath { return goalPath{servicePath: p, keepsRoute: true} }

// isFreePair reports whether the goal needs a search for two routes at once.
func (g *goal) isFreePair() bool { return g.count == 2 && !g.paths[0].keepsRoute }

// freesSlots reports whether the goal moves or tears down a lightpath that is lit.
func (g *goal) freesSlots() bool {
	return g.paths[0].isLit() || g.count == 2 && g.paths[1].isLit() || g.dropped != nil && g.dropped.isLit()
}

func (t *task) working() *servicePath { return &t.paths[0] }

func (t *task) backup() *servicePath { return &t.paths[1] }

func (t *task) otherPath(p *servicePath) *servicePath {
	if p.isBackup {
		return t.working()
	}
	return t.backup()
}

func (t *task) isProtected() bool { return t.request.Protection() != spectrum.Unprotected }

func (t *task) isNew() bool { return t.service.ID == 0 }

func (t *task) isSplittable() bool { return t.maxCarriers > 1 }

// begin starts a task that has no goals yet.
func (s *Searcher) begin(r spectrum.Request, service *spectrum.Service) {
	goals, leading := s.goals[:0], s.leading[:0]
	s.task = task{}
	s.goals, s.leading = goals, leading
	s.request = r
	s.maxCarriers = 1
	s.backup().isBackup = true
	if len(s.ladder) > 0 && r.Slots == 0 {
		s.maxCarriers = max(r.Constraints().MaxCarriers, 1)
	}
	if s.isSplittable() && r.Constraints().SpacingMHz == 0 { // Under a spacing, the channel is a range already.
		s.sharedChannel = r.Constraints().Channel
	}

	if service.ID == 0 {
		s.working().request = s.keptApart()
		s.backup().request = s.working().request
	} else {
		s.readService(service)
	}

	if !s.isSplittable() {
		s.leading = append(s.leading, r.Gbps)
		return
	}
	s.leading = s.ladder.AppendLeading(s.leading, r.Gbps, s.maxCarriers)
	if r.Constrained() {
		// A mode that the request names may not carry the higher rates.
		s.leading = slices.DeleteFunc(s.leading, func(gbps float64) bool {
			return s.net.CheckRequest(withRate(s.working().request, gbps)) != nil
		})
	}
}

func (s *Searcher) readService(service *spectrum.Service) {
	s.service = *service
	for _, lp := range service.Lit {
		path := s.pathOf(lp)
		path.lit = append(path.lit, lp)
	}
	for _, lp := range service.Dark {
		path := s.pathOf(lp)
		path.failed = append(path.failed, lp)
	}
	s.working().request = s.requestFor(s.working())
	s.backup().request = s.requestFor(s.backup())
}

func (t *task) pathOf(lp spectrum.Lightpath) *servicePath {
	if lp.IsBackup() {
		return t.backup()
	}
	return t.working()
}

// keptApart returns the request for one lightpath, kept clear of what its own constraints name.
func (s *Searcher) keptApart() spectrum.Request {
	if !s.request.Constrained() {
		return forOneLightpath(s.request)
	}
	carrier := spectrum.Lightpath{Request: s.insideChannel(forOneLightpath(s.request))}
	if s.isNew() || !isInGroup(s.request) {
		return s.net.Narrowed(carrier)
	}

	// The service may be in its groups already, but need not keep clear of itself.
	var narrowed spectrum.Request
	s.suppose(func() {
		_ = s.net.Release(s.service.ID) // The service exists.
		narrowed = s.net.Narrowed(carrier)
	})
	return narrowed
}

// requestFor works out the request of a servicePath, as the network is now. It is also kept clear of
// the services whose constraints name this one.
func (s *Searcher) requestFor(p *servicePath) spectrum.Request {
	r := s.keptApart()
	for _, lightpaths := range [...][]spectrum.Lightpath{p.lit, p.failed} {
		for _, lp := range lightpaths {
			lp.Request = r
			r = s.net.Narrowed(lp)
		}
	}
	if s.isNew() || !s.isProtected() || p.lit != nil || p.failed != nil {
		return r
	}

	// This path is being added to a service, so it has no lightpath to ask the network about.
	for other := range s.net.Lightpaths() {
		if apart := other.Request.Constraints().Apart; apart.WholeService && apart.From == s.service.ID {
			r = clearOf(r, other.Path, max(apart.By, spectrum.LinkDisjoint))
		}
	}
	return r
}

// addGoal adds a goal, unless a path of it would have to keep a route that it does not have, or to
// leave one that it is pinned to. A path that keeps its route must come first.
func (s *Searcher) addGoal(paths ...goalPath) { s.addGoalDropping(nil, paths...) }

// addGoalDropping is addGoal for a goal that tears another path down.
func (s *Searcher) addGoalDropping(dropped *servicePath, paths ...goalPath) {
	if dropped != nil && dropped.isPinned() {
		return
	}
	for i := range paths {
		if p := &paths[i]; p.keepsRoute && !p.isLit() || !p.keepsRoute && p.isPinned() {
			return
		}
	}

	s.goals = append(s.goals, goal{})
	g := &s.goals[len(s.goals)-1]
	g.count = copy(g.paths[:], paths)
	g.dropped = dropped
	for i := range g.count {
		p := &g.paths[i]
		p.narrowed = p.request
		other := s.otherPath(p.servicePath)
		otherStays := other.isLit() && (g.count == 1 || g.paths[1-i].keepsRoute)
		if otherStays && s.isProtected() {
			p.narrowed = clearOf(p.request, other.route(), s.request.Protection())
		}
	}
}

// withoutOwnLightpaths returns the network as it would be if the lightpaths that a goal may move
// were gone. A route that has no room even there can be passed over.
func (s *Searcher) withoutOwnLightpaths(g *goal) *spectrum.View {
	if !g.freesSlots() {
		return s.net.View
	}
	if s.vacated == nil {
		clone := s.net.Clone()
		_ = clone.Release(s.service.ID) // The service exists.
		s.vacated = clone.View
	}
	return s.vacated
}
