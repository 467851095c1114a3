package spectrum

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Check verifies every invariant. It enters the reservations, outages and
// lightpaths into an empty network, with all checks, and compares the two. An
// error means a bug in this package, or a data race.
func (v *View) Check() error {
	if !v.isMade() {
		return errNotMade
	}
	lightpaths := v.litLightpaths()
	twin, err := rebuild(v.topo, v.state())
	switch {
	case err != nil:
	case !twin.free.Equal(&v.free):
		err = errors.New("the free slots are not those that lightpaths and reservations leave")
	case !slices.Equal(twin.busy, v.busy) || twin.usage != v.usage || twin.bandUsage != v.bandUsage || twin.outages != v.outages || twin.keptApart != v.keptApart:
		err = errors.New("the counts of slots in use are wrong")
	case !v.lights.equal(twin.lights):
		err = errors.New("the slack for crosstalk is wrong")
	case !slices.Equal(twin.converters, v.converters):
		err = errors.New("the counts of converters in use are wrong")
	case len(lightpaths) != v.lightpaths.count || !slices.IsSortedFunc(lightpaths, byID),
		slices.ContainsFunc(lightpaths, func(lp Lightpath) bool { return v.lightpaths.get(lp.ID) == nil }):
		err = errors.New("the index of lightpaths is wrong")
	}
	if err != nil {
		return fmt.Errorf("spectrum: inconsistent state: %w", err)
	}
	return nil
}

func (v *View) litLightpaths() []Lightpath {
	return slices.AppendSeq(make([]Lightpath, 0, v.lightpaths.count), v.Lightpaths())
}

func byID(a, b Lightpath) int { return cmp.Compare(a.ID, b.ID) }

// state is all that a network is made of, but for its topology.
type state struct {
	config       Config
	reservations []Reservation
	down         []topology.LinkID
	lightpaths   []Lightpath // by rising ID
	dark         map[LightpathID]*Lightpath
	lastID       LightpathID
}

func (v *View) state() state {
	return state{v.config, v.reservations, v.linksDown(), v.everyLightpath(), v.dark, v.lightpaths.lastID}
}

// rebuild returns the network that has this state, if it is a sound one. Otherwise the
// error names each lightpath that is not.
func rebuild(t *topology.Topology, s state) (*Network, error) {
	n, err := NewNetwork(t, s.config)
	if err != nil {
		return nil, err
	}
	for _, r := range s.reservations {
		if err := n.Reserve(r); err != nil {
			return nil, err
		}
	}
	if _, err := n.Cut(s.down...); err != nil {
		return nil, err
	}
	var faults []error
	blame := func(id LightpathID, err error) {
		if err != nil {
			faults = append(faults, fmt.Errorf("lightpath %d: %w", id, err))
		}
	}
	n.lightpaths.records = slices.Grow(n.lightpaths.records, len(s.lightpaths))
	for _, lp := range s.lightpaths {
		blame(lp.ID, n.ledger.reenter(lp, s.dark[lp.ID] != nil))
	}
	for i := 0; i < len(s.lightpaths) && faults == nil; i++ {
		if lp := &s.lightpaths[i]; lp.Part == 0 {
			blame(lp.ID, n.checkService(lp.ID))
		}
	}
	for lp := range n.Lightpaths() {
		if lp.Request.Rules.r != nil {
			blame(lp.ID, n.checkOwnTies(lp))
		}
	}
	if faults == nil && (s.lastID < n.lightpaths.lastID || s.lastID > 1<<62) {
		return nil, fmt.Errorf("last_id %d is below a lightpath's ID, or too large", s.lastID)
	}
	n.lightpaths.lastID = s.lastID
	return n, errors.Join(faults...)
}

// checkOwnTies leaves out those that other lightpaths have to lp, which are slow to find.
func (v *View) checkOwnTies(lp Lightpath) error {
	alone := *v
	alone.keptApart = 0
	return alone.checkTies(&lp, lp.Path)
}

// reenter sets up lp as it is, ID and converted hops included.
func (l *ledger) reenter(lp Lightpath, dark bool) error {
	if lp.ID <= l.lightpaths.lastID {
		return errors.New("its ID is repeated or out of order")
	}
	if before := l.member(lp.ID - 1); lp.Part != 0 && (before == nil || before.Part != lp.Part-1 || before.Request.Rules.r == nil) {
		return errors.New("the part of its service before it is missing")
	}
	if dark {
		l.lightpaths.lastID = lp.ID
		l.storeDark(lp.ID, &lp)
		return l.checkRequest(&lp.Request)
	}
	lights := l.lights
	l.lights = nil // booking it checks its crosstalk, converted hops included
	_, _, err := l.checkShape(&lp.Request, &lp.Assignment, lp.Mode.Name)
	if l.lights = lights; err != nil {
		return err
	}
	if !l.findMode(&lp) {
		return fmt.Errorf("mode %q of %d slots does not carry it", lp.Mode.Name, lp.Mode.Slots)
	}
	if err := l.checkConversion(lp); err != nil {
		return err
	}
	for hop := range lp.Path.Hops() {
		if err := l.checkFree(lp.Path, hop, hop+1, lp.Cores, lp.BlockAt(hop)); err != nil {
			return err
		}
	}
	l.lightpaths.lastID = lp.ID - 1
	kept := l.lightpaths.add()
	*kept = lp
	l.book(kept, hold)
	return l.checkOverrun()
}

// findMode reports whether lp, whose shape is sound, is carried by its own mode, and gives it
// this network's index for that.
func (v *View) findMode(lp *Lightpath) bool {
	for row, slots := v.modes.best(&lp.Request, lp.Path); row >= 0; row, slots = v.modes.after(row, &lp.Request, lp.Path) {
		m := v.modes.mode(row, slots)
		if m.Name == lp.Mode.Name && m.Slots == lp.Mode.Slots && (m.ReachKm == lp.Mode.ReachKm || v.config.coupling() != 0) && v.allows(&lp.Request, &m, lp.Cores, lp.Block) { // rounding may differ in a reach that crosstalk sets
			lp.Mode = m
			return true
		}
	}
	return false
}

func (v *View) checkConversion(lp Lightpath) error {
	c, hops := lp.Conversions.c, lp.Path.Hops()
	if c == nil {
		return nil
	}
	if v.config.Conversion == NoConversion || len(c.blocks) != hops || len(c.holds) != hops+1 {
		return errors.New("its converted hops do not suit the network or the path")
	}
	for node, held := range c.holds {
		// Before the first hop and after the last, BlockAt is the transceivers' block.
		b := lp.BlockAt(node)
		endsForFree := v.config.Conversion.isOneEnd() && slices.Contains(c.holds[:node], true)
		switch {
		case !v.inGrid(lp.Cores, b) || !v.allows(&lp.Request, &lp.Mode, lp.Cores, b):
			return fmt.Errorf("converted block %v is outside the band, of the wrong width or not permitted", b)
		case b != lp.BlockAt(node-1) && !held && !endsForFree:
			return errors.New("it changes block at a node where it holds no converter")
		case held && v.config.Conversion != UnlimitedConversion && v.converters[v.pool(lp.Path, node)] >= v.config.Converters:
			return errors.New("it holds more converters than exist")
		}
	}
	return nil
}
