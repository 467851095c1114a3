package spectrum

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// contents is all that a network is made of, apart from its topology. Opening a snapshot, migrating
// to another topology and [View.Check] each rebuild a network from its contents.
type contents struct {
	config       Config
	reservations []Reservation
	linksDown    []topology.LinkID
	lightpaths   []Lightpath // live and failed, by rising ID
	failed       map[LightpathID]bool
	rosters      []*roster
	lastID       LightpathID
}

// contents returns the network's contents. The lightpaths are copies, but the config and the
// reservations share the network's storage.
func (v *View) contents() contents {
	failed := make(map[LightpathID]bool, len(v.failed))
	for id := range v.failed {
		failed[id] = true
	}
	var rosters []*roster
	for id, r := range v.rosters {
		if id == r.service {
			rosters = append(rosters, r)
		}
	}
	return contents{
		rosters:      rosters,
		config:       v.config,
		reservations: v.reservations,
		linksDown:    v.linksDown(),
		lightpaths:   v.everyLightpath(),
		failed:       failed,
		lastID:       v.lightpaths.lastID,
	}
}

// Check verifies every invariant of the network. It enters the reservations, outages and lightpaths
// into an empty network, with all checks, and compares the two networks. An error means a bug in
// this package, or a data race.
func (v *View) Check() error {
	if !v.isMade() {
		return errNotMade
	}
	rebuilt, err := rebuild(v.topo, v.contents())
	if err == nil {
		err = v.compareWith(rebuilt.View)
	}
	if err != nil {
		return fmt.Errorf("spectrum: inconsistent state: %w", err)
	}
	return nil
}

// compareWith compares all that follows from a network's contents.
func (v *View) compareWith(rebuilt *View) error {
	switch {
	case !rebuilt.free.Equal(&v.free):
		return errors.New("the free slots are not those that lightpaths and reservations leave")
	case rebuilt.usage != v.usage || rebuilt.bandUsage != v.bandUsage:
		return errors.New("the counts of slots in use are wrong")
	case rebuilt.outages != v.outages || !maps.EqualFunc(rebuilt.keptApart, v.keptApart, slices.Equal):
		return errors.New("the count of outages or the index of disjointness constraints is wrong")
	case !maps.EqualFunc(rebuilt.groupMembers, v.groupMembers, slices.Equal):
		return errors.New("the index of disjoint groups is wrong")
	case v.signals != nil && !v.signals.Equal(rebuilt.signals):
		return errors.New("the crosstalk margins are wrong")
	case !slices.Equal(rebuilt.convertersInUse, v.convertersInUse):
		return errors.New("the counts of converters in use are wrong")
	}
	live := v.liveLightpaths()
	isLost := func(lp Lightpath) bool { return v.lightpaths.get(lp.ID) == nil }
	if len(live) != v.lightpaths.count || !slices.IsSortedFunc(live, byID) || slices.ContainsFunc(live, isLost) {
		return errors.New("the index of lightpaths is wrong")
	}
	return nil
}

// rebuild returns the network that has these contents, if they break no rule. Otherwise the error
// names each lightpath that breaks one.
func rebuild(t *topology.Topology, c contents) (*Network, error) {
	n, err := NewNetwork(t, c.config)
	if err != nil {
		return nil, err
	}
	for _, r := range c.reservations {
		if err := n.Reserve(r); err != nil {
			return nil, err
		}
	}
	if _, err := n.Cut(c.linksDown...); err != nil {
		return nil, err
	}
	if err := n.ledger.loadAll(&c); err != nil {
		return nil, err
	}
	const maxID = 1 << 62 // leaves more IDs than can ever be given out
	if c.lastID < n.lightpaths.lastID || c.lastID > maxID {
		return nil, fmt.Errorf("last_id %d is below a lightpath's ID, or too large", c.lastID)
	}
	n.lightpaths.lastID = c.lastID
	return n, nil
}

// loadAll loads the lightpaths, and then makes the checks that concern several of them.
func (l *ledger) loadAll(c *contents) error {
	var faults []error
	blame := func(id LightpathID, err error) {
		if err != nil {
			faults = append(faults, fmt.Errorf("lightpath %d: %w", id, err))
		}
	}
	for _, r := range c.rosters {
		isListed := func(id LightpathID) bool { return l.rosterOf(id) != nil }
		if r.service > r.members[0] || isListed(r.service) || slices.ContainsFunc(r.members, isListed) {
			return fmt.Errorf("service %d cannot have the lightpaths %v", r.service, r.members)
		}
		l.swapRoster(nil, r)
	}
	l.lightpaths.records = slices.Grow(l.lightpaths.records, len(c.lightpaths))
	for _, lp := range c.lightpaths {
		blame(lp.ID, l.load(lp, c.failed[lp.ID]))
	}

	// After a fault, the rest of a service would be blamed for the lightpath that is missing.
	for i := 0; i < len(c.lightpaths) && faults == nil; i++ {
		lp := &c.lightpaths[i]
		r := l.rosterOf(lp.ID)
		if r == nil && lp.Part == 0 || r != nil && r.members[0] == lp.ID {
			blame(lp.ID, l.checkService(lp.ID))
		}
	}

	// Each disjointness constraint is checked from the side of the lightpath that has it, so that the
	// blame falls on that one alone.
	ownConstraints := l.View
	ownConstraints.keptApart = nil
	for lp := range l.lightpaths.all() {
		blame(lp.ID, ownConstraints.checkDisjoint(lp, l.serviceOf(lp.ID)))
		blame(lp.ID, l.checkApartNamesService(&lp.Request))
	}
	return errors.Join(faults...)
}

// load checks a lightpath and sets it up exactly as it is, with its ID, mode and converted hops.
func (l *ledger) load(lp Lightpath, failed bool) error {
	if lp.ID <= l.lightpaths.lastID {
		return errors.New("its ID is repeated or out of order")
	}
	r := l.rosterOf(lp.ID)
	if r != nil && r.service == lp.ID && r.members[0] != lp.ID {
		return errors.New("its ID is that of a service that it is not part of")
	}
	if r == nil && !l.followsPreviousPart(&lp) {
		return errors.New("the part of its service before it is missing")
	}
	if failed {
		kept := lp // so that only a failed lightpath is allocated
		l.lightpaths.lastID = lp.ID
		l.storeFailed(lp.ID, &kept)
		return l.checkRequest(&lp.Request)
	}

	if err := l.checkAsStored(&lp); err != nil {
		return err
	}
	l.lightpaths.lastID = lp.ID
	l.lightpaths.insert(&lp)
	l.occupy(&lp)
	return l.checkCrosstalkViolation()
}

// checkAsStored checks that a lightpath may be lit exactly as it is, and gives its mode the Index.
// It does not check precise crosstalk or disjointness.
func (l *ledger) checkAsStored(lp *Lightpath) error {
	if err := l.checkAssignmentButForCrosstalk(lp); err != nil {
		return err
	}
	if !l.findStoredMode(lp) {
		return fmt.Errorf("mode %q of %d slots does not carry it", lp.Mode.Name, lp.Mode.Slots)
	}
	if err := l.checkConversions(lp); err != nil {
		return err
	}
	for hop := range lp.Path.Hops() {
		if err := l.checkFreeOnHops(lp.Path, hop, hop+1, lp.Cores, lp.BlockAt(hop)); err != nil {
			return err
		}
	}
	return nil
}

// checkAssignmentButForCrosstalk leaves precise crosstalk to be checked once lp is lit, because
// checkAssignment does not know of converted hops.
func (l *ledger) checkAssignmentButForCrosstalk(lp *Lightpath) error {
	state := l.signals
	l.signals = nil
	_, err := l.checkAssignment(&lp.Request, &lp.Assignment, lp.Mode.Name)
	l.signals = state
	return err
}

// findStoredMode reports whether the mode that lp was stored with is one of this network's, and
// carries lp where it is. If so, it gives lp that mode, with its Index.
//
// Two modes may have the same name and width, and differ only in their transceiver or in the crosstalk
// that they tolerate. It then takes the one with lp's own Index, or the better one if neither has that.
func (v *View) findStoredMode(lp *Lightpath) (found bool) {
	// A reach that follows from crosstalk may be rounded differently on another machine.
	reachMayDiffer := v.config.coupling() != 0
	stored := lp.Mode
	for m := range v.workingModes(&lp.Request, lp.Path) {
		same := m.Name == stored.Name && m.Slots == stored.Slots && (m.ReachKm == stored.ReachKm || reachMayDiffer)
		if !same || !v.allowsBlock(&lp.Request, &m, lp.Cores, lp.Block) {
			continue
		}
		if !found || m.Index == stored.Index {
			lp.Mode = m
			found = true
		}
		if m.Index == stored.Index || stored.Index == 0 || !v.modesMayLookAlike {
			break
		}
	}
	return found
}

// needsModeIndex reports whether a live lightpath would get another mode if it were stored without its
// mode's Index.
func (v *View) needsModeIndex(lp Lightpath) bool {
	if !v.modesMayLookAlike {
		return false
	}
	index := lp.Mode.Index
	lp.Mode.Index = 0
	return v.findStoredMode(&lp) && lp.Mode.Index != index
}
