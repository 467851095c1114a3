package spectrum

import (
	"github.com/flexgrid-go/eon/topology"
)

// Cut takes links and their reverses out of service, and returns the services that were hit,
// by rising ID. For a node or a duct, give it [topology.Topology.LinksAt] or RiskGroup.
//
// The lightpaths on them go dark, pinned or not: they free their slots, but stay part of
// their services until [Network.Relight] or [Network.Release]. Reservations stay. Cutting a
// link twice does no harm, and one [Network.ReturnToService] mends it.
func (n *Network) Cut(links ...topology.LinkID) ([]Service, error) {
	lost, err := n.cut(links)
	if err != nil {
		return nil, err
	}
	ids := make([]LightpathID, len(lost))
	for i, lp := range lost {
		ids[i] = lp.ID
	}
	return n.servicesOf(ids), nil
}

func (n *Network) cut(links []topology.LinkID) (lost []Lightpath, err error) {
	if !n.isMade() {
		return nil, errNotMade
	}
	hit := make([]bool, len(n.down))
	for _, l := range links {
		if err := n.checkLink(l); err != nil {
			return nil, err
		}
		hit[l/2] = true
	}
	for lp := range n.Lightpaths() {
		for l := range lp.Path.Links() {
			if hit[l/2] {
				lost, lp.Mode.Index = append(lost, lp), 0 // a snapshot could not find it again
				n.ledger.release(lp.ID)
				n.ledger.setDark(lp.ID, &lp)
				break
			}
		}
	}
	for _, l := range links {
		n.ledger.changeService(l, false)
	}
	return lost, nil
}

// TakeOutOfService is [Network.Cut] for a caller that keeps its own list of what to restore.
// It returns the lightpaths that were lost, by rising ID, and releases them, so that the
// caller can provision their requests again. Only a leg whose twin is still lit stays, dark.
func (n *Network) TakeOutOfService(l topology.LinkID) ([]Lightpath, error) {
	lost, err := n.cut([]topology.LinkID{l})
	for _, lp := range lost {
		if s, ok := n.Service(lp.ID); ok && s.Lit == nil {
			n.ledger.releaseService(s.ID)
		}
	}
	return lost, err
}

// ReturnToService brings a link and its reverse back, if they were out.
func (n *Network) ReturnToService(l topology.LinkID) error {
	if err := n.checkLink(l); err != nil {
		return err
	}
	n.ledger.changeService(l, true)
	return nil
}

// Relight gives a dark lightpath a place again, under its ID, with the checks of
// [Network.Apply]. The carriers of a leg are relit in one [Network.Atomically].
func (n *Network) Relight(id LightpathID, a Assignment) (lit Lightpath, err error) {
	err = n.Atomically(func() error {
		if n.dark[id] == nil {
			return refusef("lightpath %d is not dark: %w", id, ErrUnknownLightpath)
		}
		lit = *n.dark[id]
		lit.Assignment, lit.Conversions = a, Conversions{}
		if err := n.admit(&lit); err != nil {
			return err
		}
		n.ledger.setDark(id, nil)
		n.ledger.book(n.lightpaths.insert(&lit), hold)
		n.ledger.note(relit, id)
		return nil
	})
	if err != nil {
		return Lightpath{}, err
	}
	return lit, nil
}

func (l *ledger) changeService(link topology.LinkID, up bool) {
	if l.InService(link) != up {
		l.setService(link, up)
		l.noteUndo(func() { l.setService(link, !up) })
	}
}

// setDark stores a dark lightpath, which is then never changed, or forgets it.
func (l *ledger) setDark(id LightpathID, lp *Lightpath) {
	before := l.dark[id]
	l.noteUndo(func() { l.storeDark(id, before) })
	l.storeDark(id, lp)
}

func (l *ledger) storeDark(id LightpathID, lp *Lightpath) {
	if l.dark == nil {
		l.dark = make(map[LightpathID]*Lightpath)
	}
	if l.dark[id] = lp; lp == nil {
		delete(l.dark, id)
	}
}
