package spectrum

import (
	"iter"
	"maps"
	"math"
	"slices"
)

// maxCarriers is more carriers than any band holds.
const maxCarriers = 4096

// Service is all the lightpaths that carry one request. Most services have one lightpath. A
// protected service has a working path and a disjoint backup path, and a high rate may take several
// carriers on each path. Each path carries the whole rate, but the longer one may need more
// carriers to do so. The lightpaths of a service are released together.
type Service struct {
	// ID is the ID of the lightpath that the service was set up with first. It stays the ID of the
	// service even if a later change tears that lightpath down.
	ID LightpathID
	// Request has the whole rate of the service. Each lightpath's request has that carrier's share.
	Request Request
	// Lit are the live lightpaths, which hold slots. Dark are the failed lightpaths, which a
	// [Network.Cut] took down. A failed lightpath holds no slots, but keeps its ID and its last
	// assignment until it is restored or released. Both lists are by rising ID.
	Lit, Dark []Lightpath
}

// Legs returns the number of paths that carry the service now: 2 if its working and backup paths
// are both up, 1 if one path is up, and 0 if the service is down.
func (s Service) Legs() int {
	var isUp [2]int
	for i := range s.Lit {
		isUp[s.Lit[i].pathIndex()] = 1
	}
	return isUp[0] + isUp[1]
}

// IsBackup reports whether lp is on the backup path of a protected service.
func (lp Lightpath) IsBackup() bool { return lp.pathIndex() == 1 }

// pathIndex returns 0 if lp is on the working path of its service, and 1 if it is on the backup path.
func (lp *Lightpath) pathIndex() int {
	if lp.Part&1 == 1 && lp.numPaths() == 2 {
		return 1
	}
	return 0
}

// numPaths returns 2 if lp's service has a working and a backup path, and otherwise 1.
func (lp *Lightpath) numPaths() int {
	if lp.Request.Rules.constraints().Protection != Unprotected {
		return 2
	}
	return 1
}

// isAlone reports whether lp is sure to be the only lightpath of a service that has no roster, since
// it takes constraints to ask for protection or for several carriers.
func (lp *Lightpath) isAlone() bool { return lp.Request.Rules.set == nil && lp.Part == 0 }

// serviceParts yields the live and failed lightpaths of the service that a lightpath is part of, in
// order. The body of the loop may release the lightpath that it was just given.
func (v *View) serviceParts(id LightpathID) iter.Seq[*Lightpath] {
	return func(yield func(*Lightpath) bool) {
		if r := v.rosterOf(id); r != nil {
			for _, member := range r.members {
				// A member is missing only while a faulty snapshot is being opened.
				if lp := v.liveOrFailed(member); lp != nil && !yield(lp) {
					return
				}
			}
			return
		}

		given := v.liveOrFailed(id)
		if given == nil {
			return
		}
		first := id - LightpathID(given.Part)
		for next := first; ; next++ {
			lp := v.liveOrFailed(next)
			if lp == nil || next-LightpathID(lp.Part) != first || v.rosterOf(next) != nil {
				return
			}
			alone := lp.isAlone()
			if !yield(lp) || alone {
				return
			}
		}
	}
}

// Siblings yields the live lightpaths of the service that a lightpath is part of, that lightpath
// included. Unlike [View.Service], it allocates nothing.
func (v *View) Siblings(id LightpathID) iter.Seq[Lightpath] {
	return func(yield func(Lightpath) bool) {
		for lp := range v.serviceParts(id) {
			if !v.hasFailed(lp.ID) && !yield(*lp) {
				return
			}
		}
	}
}

// Service returns the service that has this ID, or that a live or failed lightpath of this ID is
// part of. It returns false if there is none.
func (v *View) Service(id LightpathID) (s Service, ok bool) {
	for lp := range v.serviceParts(id) {
		if !ok {
			s = Service{ID: v.serviceOf(id), Request: lp.Request}
			s.Request.Gbps = 0
			ok = true
		}
		if lp.pathIndex() == 0 {
			s.Request.Gbps += lp.Request.Gbps
		}
		if v.hasFailed(lp.ID) {
			s.Dark = append(s.Dark, *lp)
		} else {
			s.Lit = append(s.Lit, *lp)
		}
	}
	return s, ok
}

// servicesOf returns the services of some lightpaths, each once, by rising ID. It overwrites ids.
func (v *View) servicesOf(ids []LightpathID) []Service {
	for i, id := range ids {
		ids[i] = v.serviceOf(id)
	}
	slices.Sort(ids)
	var services []Service
	for _, id := range slices.Compact(ids) {
		s, _ := v.Service(id)
		services = append(services, s)
	}
	return services
}

// Damaged returns the services that have a failed lightpath, by rising ID.
func (v *View) Damaged() []Service { return v.servicesOf(slices.Collect(maps.Keys(v.failed))) }

// Labeled returns the services whose [Constraints] have that label, by rising ID, whether they are
// up or down. It looks at every lightpath of the network.
func (v *View) Labeled(label string) []Service {
	var ids []LightpathID
	for _, lp := range v.everyLightpath() {
		if lp.Request.Label() == label {
			ids = append(ids, lp.ID)
		}
	}
	return v.servicesOf(ids)
}

// Carriers splits a request into one request for each carrier: as many carriers of the highest line
// rate as it takes, and a last one for the rest of the rate. It yields r itself if one carrier is
// enough, or if r's [Constraints].MaxCarriers does not allow enough of them.
//
// That is the split for a route on which the highest line rate works. A Controller chooses the
// split for each route, so on a longer one it may take more carriers of a lower rate.
func (v *View) Carriers(r Request) iter.Seq[Request] {
	return func(yield func(Request) bool) {
		count, gbpsEach := v.splitIntoCarriers(&r)
		carrier := r
		carrier.Gbps = gbpsEach
		for range count - 1 {
			if !yield(carrier) {
				return
			}
		}
		// The conversion stops the compiler from fusing the product with the difference, which
		// would round differently on some machines.
		rest := r.Gbps - float64(float64(count-1)*gbpsEach)
		carrier.Gbps = min(rest, gbpsEach)
		yield(carrier)
	}
}

// splitIntoCarriers returns the number of carriers that r needs, and the rate of a full one. It
// returns 1 and the whole rate if r may not have that many.
func (v *View) splitIntoCarriers(r *Request) (count int, gbpsEach float64) {
	c := r.Rules.constraints()
	if c.MaxCarriers < 2 {
		return 1, r.Gbps
	}
	gbpsEach = v.modes.MaxGbps(r.demand().Filter)
	needed := math.Ceil(r.Gbps / gbpsEach * (1 - 1e-12)) // the factor absorbs rounding
	if needed > 1 && needed <= float64(min(c.MaxCarriers, maxCarriers)) {
		return int(needed), gbpsEach
	}
	return 1, r.Gbps
}

// setUpPart is setUp for a lightpath that has constraints, or that is to join the service of the
// lightpath before it.
func (l *ledger) setUpPart(lp *Lightpath, m Mode) error {
	numbered := *lp
	numbered.ID = l.NextID()
	if (lp.Part != 0 || lp.numPaths() > 1) && l.log.transactions == 0 {
		return refusef("the lightpaths of a service are entered together: commit a plan, or use a transaction")
	}

	if l.log.transactions == 0 {
		// No further carrier can follow, and no transaction will check the service at its end.
		if err := l.checkLoneCarrier(&numbered); err != nil {
			return err
		}
	}

	var service LightpathID // 0 while the service has no lightpath
	if lp.Part != 0 {
		service = l.serviceOf(numbered.ID - 1)
	}
	isConsecutive := l.followsPreviousPart(&numbered)
	if !isConsecutive && (service == 0 || lp.Part != l.nextPart(service, lp)) {
		return refusef("part %d of a service does not follow the part before it", lp.Part)
	}
	if err := l.checkDisjoint(&numbered, service); err != nil {
		return err
	}
	if isConsecutive {
		return l.setUp(lp, m)
	}

	members := append(l.membersOf(service), numbered.ID)
	if err := l.setUp(lp, m); err != nil {
		return err
	}
	l.regroup(service, members)
	return nil
}

// followsPreviousPart reports whether lp begins a service, or the ID before lp's belongs to the
// part before lp's in a service that needs no roster.
func (v *View) followsPreviousPart(lp *Lightpath) bool {
	if lp.Part == 0 {
		return true
	}
	previous := v.liveOrFailed(lp.ID - 1)
	return previous != nil && previous.Part == lp.Part-1 && !previous.Request.Rules.IsZero() && v.rosterOf(previous.ID) == nil
}

// nextPart returns the part of a further carrier on the path of a service that lp is meant for.
func (v *View) nextPart(service LightpathID, lp *Lightpath) int32 {
	part := lp.pathIndex()
	for member := range v.serviceParts(service) {
		if member.pathIndex() == lp.pathIndex() {
			part += lp.numPaths()
		}
	}
	return int32(part)
}

// checkService checks that the service of a lightpath is complete. Its working and backup paths
// must each carry the whole rate. The carriers of each path must all have failed, or else all be
// live on one route.
func (v *View) checkService(id LightpathID) error {
	var first *Lightpath
	var paths [2]struct { // the working path and the backup path
		first    *Lightpath
		carriers int
		gbps     float64
	}
	for lp := range v.serviceParts(id) {
		if first == nil {
			first = lp
		}
		path := &paths[lp.pathIndex()]
		if path.first == nil {
			path.first = lp
		}
		mostCarriers := max(lp.Request.Rules.constraints().MaxCarriers, 1)
		switch {
		case !equalButForRate(&lp.Request, &first.Request) || path.carriers == mostCarriers:
			return refusef("lightpath %d is not for the same request as the rest of its service", lp.ID)
		case int(lp.Part) != path.carriers*lp.numPaths()+lp.pathIndex():
			return refusef("lightpath %d cannot be part %d of its service", lp.ID, lp.Part)
		case lp != path.first && !v.onOneRoute(lp, path.first):
			return refusef("lightpath %d is not on the route of its other carriers", lp.ID)
		}
		path.carriers++
		path.gbps += lp.Request.Gbps
	}

	for i := range paths {
		if paths[i].carriers != 1 {
			continue
		}
		if err := v.checkLoneCarrier(paths[i].first); err != nil {
			return err
		}
	}

	working, backup := &paths[0], &paths[1]
	const rounding = 1e-9 // The two paths may add up different shares of the rate.
	switch {
	case first == nil || first.numPaths() == 1:
		return nil
	case working.carriers == 0:
		return refusef("protected lightpath %d lacks its working path", first.ID)
	case backup.carriers == 0:
		return refusef("protected lightpath %d lacks its backup path", first.ID)
	case math.Abs(working.gbps-backup.gbps) > rounding*working.gbps:
		return refusef("the backup path of lightpath %d is not for the same request: it carries %g Gb/s, not %g", first.ID, backup.gbps, working.gbps)
	}
	return nil
}

func equalButForRate(a, b *Request) bool {
	sameRules := a.Rules == b.Rules || a.Rules.Equal(b.Rules) // the first test is only quicker
	return a.Source == b.Source && a.Target == b.Target && a.Slots == b.Slots && sameRules
}

// onOneRoute reports whether two lightpaths have both failed, or are both live on the same path.
func (v *View) onOneRoute(a, b *Lightpath) bool {
	if v.hasFailed(a.ID) || v.hasFailed(b.ID) {
		return v.hasFailed(a.ID) && v.hasFailed(b.ID)
	}
	return a.Path.Equal(b.Path)
}
