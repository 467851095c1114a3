package spectrum

import (
	"iter"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Reservation keeps slots of a link from all lightpaths. With [Shared] directions
// it covers the reverse link too.
type Reservation struct {
	Link topology.LinkID
	// Cores defaults to all of them.
	Cores CoreSet
	Block Block
}

func (v *View) allCores() CoreSet { return ^CoreSet(0) >> (MaxCores - v.config.Cores) }

func (v *View) checkLink(l topology.LinkID) error {
	if !v.topo.HasLink(l) {
		return refusef("unknown link %d", l)
	}
	return nil
}

// Reserve sets slots aside. No lightpath or other reservation may hold them.
func (n *Network) Reserve(r Reservation) error {
	if r.Cores == 0 {
		r.Cores = n.allCores()
	}
	if err := n.checkLink(r.Link); err != nil {
		return err
	}
	if err := n.checkInGrid(r.Cores, r.Block); err != nil {
		return err
	}
	// A link out of service has no free slots, so bring it back for the check.
	if !n.InService(r.Link) {
		n.setService(r.Link, true)
		defer n.setService(r.Link, false)
	}
	for core := range r.Cores.All() {
		if !n.laneIsFree(r.Link, core, r.Block) {
			return n.explainTaken(r.Link, core, r.Block)
		}
	}
	n.reservations = append(n.reservations, r)
	n.bookLink(r.Link, r.Cores, r.Block, hold)
	return nil
}

// Unreserve undoes a [Network.Reserve] of the same slots.
func (n *Network) Unreserve(r Reservation) error {
	if r.Cores == 0 {
		r.Cores = n.allCores()
	}
	i := slices.IndexFunc(n.reservations, func(o Reservation) bool {
		return n.row(o.Link) == n.row(r.Link) && o.Cores == r.Cores && o.Block == r.Block
	})
	if i < 0 {
		return refusef("link %d has no reservation of slots %v on cores %v", r.Link, r.Block, r.Cores)
	}
	n.reservations = slices.Delete(n.reservations, i, i+1)
	if n.InService(r.Link) {
		n.bookLink(r.Link, r.Cores, r.Block, unhold)
	}
	return nil
}

// Reservations yields the reservations, oldest first.
func (v *View) Reservations() iter.Seq[Reservation] { return slices.Values(v.reservations) }

// InService reports whether a link may be used.
func (v *View) InService(l topology.LinkID) bool { return v.topo.HasLink(l) && !v.down[l/2] }

// Outages returns the number of fibers that are out of service.
func (v *View) Outages() int { return v.outages }

// linksDown returns one link of each fiber that is out of service.
func (v *View) linksDown() (down []topology.LinkID) {
	for fiber, isDown := range v.down {
		if isDown {
			down = append(down, topology.LinkID(2*fiber))
		}
	}
	return down
}

// TakeOutOfService takes a link and its reverse out of service, as a cut would.
// It releases the lightpaths that they carried, pinned or not, and returns them by
// rising ID so that the caller can provision their requests again. Reservations
// stay. Taking a link out twice does no harm.
func (n *Network) TakeOutOfService(l topology.LinkID) ([]Lightpath, error) {
	if err := n.checkLink(l); err != nil || !n.InService(l) {
		return nil, err
	}
	var lost []Lightpath
	for lp := range n.Lightpaths() {
		for used := range lp.Path.Links() {
			if used/2 == l/2 {
				lost = append(lost, lp)
				n.book(n.lightpaths.remove(lp.ID), unhold)
			}
		}
	}
	n.setService(l, false)
	return lost, nil
}

// ReturnToService brings a link and its reverse back, if they were out.
func (n *Network) ReturnToService(l topology.LinkID) error {
	if err := n.checkLink(l); err != nil || n.InService(l) {
		return err
	}
	n.setService(l, true)
	return nil
}

// setService changes the state of a fiber that carries no lightpath.
func (v *View) setService(l topology.LinkID, up bool) {
	v.down[l/2] = !up
	sign := hold
	if up {
		sign = unhold
	}
	v.outages += sign
	for _, link := range [...]topology.LinkID{l, v.topo.Link(l).Reverse} {
		v.bookLink(link, v.allCores(), Block{0, v.config.Slots}, sign)
		if !up {
			v.busy[v.row(link)] = v.config.Cores * v.config.Slots
			continue
		}
		v.busy[v.row(link)] = 0
		for _, r := range v.reservations {
			if v.row(r.Link) == v.row(link) {
				v.bookLink(link, r.Cores, r.Block, hold)
			}
		}
	}
}

// Adopt enters a lightpath that exists already in the equipment, and gives it a
// new ID. It reads Request, Assignment, Pinned and Mode.Name, which may be empty
// to let the network derive the mode. The checks are those of [Network.Apply].
func (n *Network) Adopt(lp Lightpath) (Lightpath, error) {
	if lp.Converted() {
		return Lightpath{}, refusef("a converted lightpath cannot be adopted: adopt it unconverted, and commit its moves")
	}
	row, slots, err := n.admit(lp.Request, lp.Assignment, lp.Mode.Name)
	if err != nil {
		return Lightpath{}, err
	}
	adopted := n.setUp(lp.Request, lp.Assignment, row, slots)
	adopted.Pinned = lp.Pinned
	return *adopted, nil
}

// SetPinned pins a lightpath so that no plan moves it, or unpins it.
func (n *Network) SetPinned(id LightpathID, pinned bool) error {
	lp := n.lightpaths.get(id)
	if lp == nil {
		return unknownLightpath(id)
	}
	lp.Pinned = pinned
	return nil
}
