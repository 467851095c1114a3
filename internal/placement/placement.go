// Package placement answers one question: given its rate, its rules and the lightpaths that it
// has, where can a service lie?
//
// [Searcher.Provision], [Searcher.Change], [Searcher.Restore] and [Tidy] differ only in the goals
// that they set: which paths of the service are to be placed, and which of those must stay on their
// routes. One search then serves them all. Read it in this order:
//
//   - goal.go says what a goal is.
//   - search.go takes routes, or disjoint pairs of them: first the likely ones, then all that may
//     have room, and last those on which the defragmenter may make some. routes.go lists them.
//   - trial.go tries a service out on given routes. It chooses the carriers for each route, and
//     inplace.go and carriers.go turn the old lightpaths into the new ones, make-before-break.
//   - reason.go says why a search failed.
//
// [Searcher.ProvisionAll] nests one such search for each of several requests. It is in together.go,
// with its pruning in lookahead.go and its reasons in jointreason.go.
//
// Like any other algorithm, the search only proposes. It makes its trials in a transaction that it
// always rolls back, and returns a plan. If the network is interrupted, the search soon fails, and
// its reason means nothing.
package placement

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/pipeline"
	"github.com/flexgrid-go/eon/internal/placement/internal/split"
	"github.com/flexgrid-go/eon/spectrum"
)

// Searcher places services on one network with one strategy. It is for one goroutine at a time.
type Searcher struct {
	net      *spectrum.Network
	pipeline *pipeline.Pipeline
	ladder   split.Ladder

	task
	trial
	routeFinder
}

// New returns a searcher. Make another if the network's topology or config changes.
func New(net *spectrum.Network, p *pipeline.Pipeline) *Searcher {
	s := &Searcher{net: net, pipeline: p, ladder: split.NewLadder(net.View)}
	s.bound.Live = net.View
	return s
}

// Proposal is a place for a service. The searcher overwrites it, and the Rest of its plan, in its
// next call. The slices of moves are the caller's to keep.
type Proposal struct {
	Plan spectrum.Plan
	// Work has those of the plan's moves that equipment must carry out. It lacks the ones that only
	// record a new label or constraint.
	Work []spectrum.Move
	// Rescued is true if the defragmenter was needed.
	Rescued bool
}

// IsNeededFor reports whether a request may take several lightpaths, depends on another service, or
// has loose nodes. Any other request is served by the strategy alone.
func IsNeededFor(r spectrum.Request) bool {
	if r.Protection() != spectrum.Unprotected {
		return true
	}
	c := r.Constraints()
	return c.MaxCarriers > 1 || c.Apart != spectrum.Apart{} || len(c.DisjointGroups) > 0 || len(c.LooseVia) > 0
}

// Provision returns the plan that sets up a new service.
func (s *Searcher) Provision(r spectrum.Request) (*Proposal, error) {
	if err := s.checkRequest(r); err != nil {
		return nil, err
	}
	return s.searchOrExplain(r, s.beginNew)
}

// beginNew starts the task of setting up a new service.
func (s *Searcher) beginNew(r spectrum.Request) {
	s.begin(r, &spectrum.Service{})
	if s.isProtected() {
		s.addGoal(anywhere(s.working()), anywhere(s.backup()))
	} else {
		s.addGoal(anywhere(s.working()))
	}
}

// checkRequest also refuses a new constraint to be apart from a lightpath that has been released.
func (s *Searcher) checkRequest(r spectrum.Request) error {
	if err := s.net.CheckRequest(r); err != nil || !r.Constrained() {
		return err
	}
	if other := r.Constraints().Apart.From; other != 0 {
		if _, exists := s.net.Service(other); !exists {
			return fmt.Errorf("eon: %w: it is to be apart from %w %d", spectrum.ErrBadRequest, spectrum.ErrUnknownLightpath, other)
		}
	}
	return nil
}

// Change returns the plan that gives a service another request, and lights all of it. The service
// keeps its label unless r has one.
func (s *Searcher) Change(service spectrum.Service, r spectrum.Request) (*Proposal, error) {
	r = s.inherit(service.Request, r)
	if err := s.checkRequest(r); err != nil {
		return nil, err
	}
	if r.Source != service.Request.Source || r.Target != service.Request.Target {
		return nil, fmt.Errorf("eon: %w: a change keeps the ends of service %d", spectrum.ErrBadRequest, service.ID)
	}
	if other, _ := s.net.Service(r.Constraints().Apart.From); other.ID == service.ID {
		return nil, fmt.Errorf("eon: %w: service %d cannot be apart from itself", spectrum.ErrBadRequest, service.ID)
	}

	proposal, err := s.searchOrExplain(r, func(r spectrum.Request) {
		s.begin(r, &service)
		s.addGoalsOfChange()
	})
	pinned := slices.IndexFunc(service.Lit, func(lp spectrum.Lightpath) bool { return lp.Pinned })
	if errors.Is(err, spectrum.ErrBlocked) && pinned >= 0 {
		err = fmt.Errorf("%w, while lightpath %d is pinned", err, service.Lit[pinned].ID)
	}
	return proposal, err
}

// inherit gives r the old label if it has none. It also drops an old constraint to be apart from a
// lightpath that is gone, so that a caller can begin with the service's own request.
func (s *Searcher) inherit(old, r spectrum.Request) spectrum.Request {
	c := r.Constraints()
	c.Label = cmp.Or(c.Label, old.Label())
	if _, exists := s.net.Service(c.Apart.From); !exists && c.Apart == old.Constraints().Apart {
		c.Apart = spectrum.Apart{}
	}
	return r.With(c)
}

// addGoalsOfChange puts first the goals in which the fewest paths change their routes.
func (s *Searcher) addGoalsOfChange() {
	working, backup := s.working(), s.backup()
	if s.isProtected() {
		s.addGoal(onItsRoute(working), onItsRoute(backup))
		s.addGoal(onItsRoute(working), anywhere(backup))
		s.addGoal(onItsRoute(backup), anywhere(working))
		s.addGoal(anywhere(working), anywhere(backup))
		return
	}

	// If protection is dropped, either path may be the one to keep. But traffic is not taken off a
	// path that is up for one that is down.
	for _, place := range [...]func(*servicePath) goalPath{onItsRoute, anywhere} {
		if working.isLit() || !backup.isLit() {
			s.addGoalDropping(backup, place(working))
		}
		if backup.isLit() || !working.isLit() && backup.failed != nil {
			s.addGoalDropping(working, place(backup))
		}
	}
}

// Restore returns the plan that lights as many failed paths of a service as it can. The error is
// [spectrum.ErrBlocked] itself, with no reason, if it can light none. A path that is up moves only
// if mayReroute is true, and then only if it leaves no place for the other path. The service gives
// up its loose nodes sooner than leave a path down.
func (s *Searcher) Restore(service spectrum.Service, mayReroute bool) (*Proposal, error) {
	s.begin(service.Request, &service)
	working, backup := s.working(), s.backup()
	if !s.isProtected() {
		return s.restoreLoosely(&service, anywhere(working))
	}

	both := []goalPath{anywhere(working), anywhere(backup)}
	var choices [][]goalPath
	switch {
	case working.isLit():
		choices = append(choices, both[1:])
	case backup.isLit():
		choices = append(choices, both[:1])
	case working.request.Rules.Equal(backup.request.Rules):
		choices = append(choices, both, both[:1])
	default:
		// Another service is kept apart from one of the paths, so the other may have routes that it lacks.
		choices = append(choices, both, both[:1], both[1:])
	}
	if mayReroute && service.Legs() == 1 {
		choices = append(choices, both)
	}
	for _, paths := range choices {
		if proposal, err := s.restoreLoosely(&service, paths...); !errors.Is(err, spectrum.ErrBlocked) {
			return proposal, err
		}
	}
	return nil, spectrum.ErrBlocked
}

// restoreLoosely places some paths of a service with its loose nodes or, failing that, without them.
func (s *Searcher) restoreLoosely(service *spectrum.Service, paths ...goalPath) (*Proposal, error) {
	proposal, err := s.restore(paths...)
	relaxed, hasLoose := service.Request.WithoutLooseVia()
	if !hasLoose || !errors.Is(err, spectrum.ErrBlocked) {
		return proposal, err
	}

	s.begin(relaxed, service)
	if other := s.otherPath(paths[0].servicePath); len(paths) == 1 && other.isLit() {
		// The path that is up stays where it is, but must get the new request too.
		paths = []goalPath{onItsRoute(other), paths[0]}
	}
	proposal, err = s.restore(paths...)
	if err != nil {
		s.begin(service.Request, service) // The caller's next choice begins with the loose nodes again.
	}
	return proposal, err
}

func (s *Searcher) restore(paths ...goalPath) (*Proposal, error) {
	s.goals = s.goals[:0]
	s.addGoal(paths...)
	if s.search() {
		return s.proposal(), nil
	}
	return nil, cmp.Or(s.err, s.routerFault, spectrum.ErrBlocked)
}

// searchOrExplain searches for a request with its loose nodes and then, if it has any, without them.
// The function begin starts the task for a request, and adds its goals.
func (s *Searcher) searchOrExplain(r spectrum.Request, begin func(spectrum.Request)) (*Proposal, error) {
	begin(r)
	if s.search() {
		return s.proposal(), nil
	}
	if relaxed, hasLoose := r.WithoutLooseVia(); hasLoose && !s.mustStop() && s.routerFault == nil {
		return s.searchOrExplain(relaxed, begin)
	}
	if s.mustStop() || s.routerFault != nil {
		return nil, cmp.Or(s.err, s.routerFault)
	}
	reason := s.whyBlocked()
	return nil, cmp.Or(s.err, error(reason))
}
