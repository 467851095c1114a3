package spectrum

import (
	"cmp"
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

func (n *Network) checkLink(l topology.LinkID) error {
	switch {
	case !n.isMade():
		return errNotMade
	case !n.topo.HasLink(l):
		return refusef("unknown link %d", l)
	}
	return nil
}

// checkReservation fills in the default cores.
func (n *Network) checkReservation(r *Reservation) error {
	if err := n.checkLink(r.Link); err != nil {
		return err
	}
	r.Cores = cmp.Or(r.Cores, n.allCores())
	return n.checkInGrid(r.Cores, r.Block)
}

// Reserve sets slots aside. No lightpath or other reservation may hold them.
func (n *Network) Reserve(r Reservation) error {
	if err := n.checkReservation(&r); err != nil {
		return err
	}
	// A link out of service has no free slots, so bring it back for the check.
	if !n.InService(r.Link) {
		n.ledger.setService(r.Link, true)
		defer n.ledger.setService(r.Link, false)
	}
	for core := range r.Cores.All() {
		if !n.laneIsFree(r.Link, core, r.Block) {
			return n.explainTaken(r.Link, core, r.Block)
		}
	}
	n.reservations = append(n.reservations, r)
	n.ledger.bookLink(r.Link, r.Cores, r.Block, hold)
	return nil
}

// Unreserve gives reserved slots back: all of a reservation, a part of one, or parts
// of several. Each of the slots must be reserved.
func (n *Network) Unreserve(r Reservation) error {
	if err := n.checkReservation(&r); err != nil {
		return err
	}
	var kept []Reservation
	missing := r.Cores.Count() * r.Block.Width()
	for _, o := range n.reservations {
		cores := o.Cores & r.Cores
		if n.Row(o.Link) != n.Row(r.Link) || cores == 0 || !o.Block.Overlaps(r.Block) {
			kept = append(kept, o)
			continue
		}
		given := Block{max(o.Block.Start, r.Block.Start), min(o.Block.End, r.Block.End)}
		missing -= cores.Count() * given.Width()
		for _, rest := range [...]Reservation{
			{o.Link, o.Cores, Block{o.Block.Start, given.Start}}, {o.Link, o.Cores &^ cores, given}, {o.Link, o.Cores, Block{given.End, o.Block.End}},
		} {
			if rest.Cores != 0 && rest.Block.Width() > 0 {
				kept = append(kept, rest)
			}
		}
	}
	if missing > 0 {
		return refusef("link %d has no reservation of slots %v on cores %v, or of only some", r.Link, r.Block, r.Cores)
	}
	if n.reservations = kept; n.InService(r.Link) {
		n.ledger.bookLink(r.Link, r.Cores, r.Block, unhold)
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
				n.ledger.book(n.lightpaths.remove(lp.ID), unhold)
			}
		}
	}
	n.ledger.setService(l, false)
	return lost, nil
}

// ReturnToService brings a link and its reverse back, if they were out.
func (n *Network) ReturnToService(l topology.LinkID) error {
	if err := n.checkLink(l); err != nil || n.InService(l) {
		return err
	}
	n.ledger.setService(l, true)
	return nil
}
