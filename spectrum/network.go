package spectrum

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/spectrum/internal/slots"
	"github.com/flexgrid-go/eon/topology"
)

// Network is the ledger of a network's spectrum. Its own methods change the state, and the methods of
// its [View] read the state. A method that returns an error has changed nothing.
//
// Get a Network from [NewNetwork], [UnmarshalNetwork], [View.Clone] or [View.Onto]. A Network that is
// put together around a View cannot change that View: its methods return errors.
type Network struct {
	*View
	ledger *ledger
}

var (
	errNotMade    = errors.New("spectrum: this network was not made by NewNetwork")
	errNoTopology = errors.New("spectrum: no topology")
)

// NewNetwork returns a network that carries nothing yet. It returns an error if the config makes no
// sense, or does not suit the topology.
func NewNetwork(t *topology.Topology, c Config) (*Network, error) {
	if t == nil || t.NumNodes() == 0 {
		return nil, errNoTopology
	}
	g, err := newGrid(t, c.withDefaults())
	if err != nil {
		return nil, fmt.Errorf("spectrum: %w", err)
	}
	g.emptyNetwork = sync.OnceValue(func() *View { return g.newNetwork().View })
	g.fingerprint = sync.OnceValue(g.findFingerprint)
	return g.newNetwork(), nil
}

func (g *grid) newNetwork() *Network {
	l := &ledger{View: View{
		grid:            *g,
		free:            slots.New(g.layout),
		lightpaths:      newRegistry(),
		fiberIsDown:     make([]bool, g.topo.NumLinks()/2),
		convertersInUse: make([]int, 2*g.layout.Rows()),
	}}
	l.changeHandle = l.lightpaths.handle()
	for _, missing := range g.missingSlots {
		l.takeOnLink(missing)
	}
	l.usage.CapacitySlots = l.free.CountFree(0, g.config.Slots)
	for i := range g.config.Bands {
		l.bandUsage[i].CapacitySlots = l.free.CountFree(g.bands[i].Start, g.bands[i].End)
	}
	if g.crosstalk == Precise {
		l.signals = crosstalk.NewState(g.coupling, g.layout)
		if g.config.Conversion != NoConversion {
			l.signals.AllowConversion()
		}
	}
	return &Network{View: &l.View, ledger: l}
}

// Clone returns an independent network in the same state, to try changes on. The clone has no
// controller. It shares all that never changes, so it costs about as much as copying the lightpaths.
func (v *View) Clone() *Network {
	if !v.isMade() {
		return &Network{}
	}
	l := &ledger{View: *v}
	l.free = v.free.Clone()
	l.lightpaths = v.lightpaths.clone()
	l.changeHandle = l.lightpaths.handle()
	l.failed = maps.Clone(v.failed)
	l.rosters = maps.Clone(v.rosters)
	l.keptApart = maps.Clone(v.keptApart)
	l.groupMembers = maps.Clone(v.groupMembers)
	l.reservations = slices.Clone(v.reservations)
	l.fiberIsDown = slices.Clone(v.fiberIsDown)
	l.convertersInUse = slices.Clone(v.convertersInUse)
	if v.signals != nil {
		l.signals = v.signals.Clone()
	}
	return &Network{View: &l.View, ledger: l}
}

// isMade reports whether n came from this package, and still has the View that it came with.
func (n *Network) isMade() bool { return n != nil && n.ledger != nil && n.View == &n.ledger.View }

// Claim marks the network as having an owner, until the returned function is called. A second claim
// in that time is an error. A Controller claims its network, because it would miss the changes that
// another Controller made.
func (n *Network) Claim() (release func(), err error) {
	if !n.isMade() {
		return nil, errNotMade
	}
	if n.ledger.claimed.Swap(true) {
		return nil, errors.New("spectrum: the network already has a controller")
	}
	return sync.OnceFunc(func() { n.ledger.claimed.Store(false) }), nil
}

// Apply checks an assignment for a request, and sets up the lightpath. It returns the lightpath, with
// its new ID and the mode that the network derived. If the assignment breaks a rule, the error
// matches [ErrRefused] and names the rule.
//
// A protected request needs several lightpaths at once: use [Network.Commit].
func (n *Network) Apply(r Request, a Assignment) (Lightpath, error) {
	lp := Lightpath{Request: r, Assignment: a}
	if err := n.Enter(&lp); err != nil {
		return Lightpath{}, err
	}
	return lp, nil
}

// Adopt records a lightpath that already exists in the equipment, and returns it with a new ID. It
// makes the checks of [Network.Apply]. Of lp, it reads Request, Assignment, Pinned, Part and
// Mode.Name. If the name is empty, the network derives the mode.
func (n *Network) Adopt(lp Lightpath) (Lightpath, error) {
	if err := n.Enter(&lp); err != nil {
		return Lightpath{}, err
	}
	return lp, nil
}

// Enter is [Network.Adopt] for an inner loop. It avoids copying the Lightpath: it works in place, and
// fills in lp's ID and Mode.
func (n *Network) Enter(lp *Lightpath) error {
	if !n.isMade() {
		return errNotMade
	}
	if lp == nil {
		return refusef("there is no lightpath to enter")
	}
	if n.ledger.suitsFastPath(lp) && n.ledger.enterInBestMode(lp) {
		return nil
	}
	if lp.Path.Topology() == nil {
		if err := n.bind(&lp.Path); err != nil {
			return err
		}
	}
	if lp.Conversions.hops != nil {
		return refusef("a converted lightpath cannot be adopted: adopt it unconverted, and commit its moves")
	}
	mode, err := n.checkAssignment(&lp.Request, &lp.Assignment, lp.Mode.Name)
	if err != nil {
		return err
	}
	if err := n.checkApart(&lp.Request); err != nil {
		return err
	}
	if lp.isAlone() {
		err = n.ledger.setUp(lp, mode)
	} else {
		err = n.ledger.setUpPart(lp, mode)
	}
	if err == nil {
		n.ledger.noteNew(lp.ID)
	}
	return err
}

// Release ends the [Service] that a live or failed lightpath is part of, and frees all that the
// service holds. If there is no such lightpath, the error matches [ErrUnknownLightpath].
func (n *Network) Release(id LightpathID) error {
	if !n.isMade() {
		return errNotMade
	}
	if n.ledger.releaseQuickly(id) || n.ledger.releaseService(id) {
		return nil
	}
	return unknownLightpath(id)
}

// SetPinned pins a live lightpath, so that no plan may move it, or unpins it.
func (n *Network) SetPinned(id LightpathID, pinned bool) error {
	if !n.isMade() {
		return errNotMade
	}
	lp := n.lightpaths.get(id)
	if lp == nil {
		return unknownLightpath(id)
	}
	if lp.Pinned != pinned {
		n.ledger.logLightpath(wasAltered, id)
		n.ledger.noting(LightpathAmended, id, func() { lp.Pinned = pinned })
	}
	return nil
}
