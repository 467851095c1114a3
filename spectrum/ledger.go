package spectrum

import (
	"sync/atomic"

	"github.com/flexgrid-go/eon/topology"
)

// ledger has every method that changes a network. Nothing leads from a View back to its ledger, so
// whoever has only the View can change nothing.
//
// The methods in this file keep the books: the free slots, the converters, the counts and the lit
// signals. They leave the checking to their callers, unless they say otherwise.
type ledger struct {
	View
	claimed atomic.Bool
	log     undoLog
	// withoutCrosstalk is the storage of Network.WithoutCrosstalk.
	withoutCrosstalk *View
}

// setUp gives lp the next ID and the mode m, and sets it up. The caller has checked everything but
// whether the slots are free and the adjacent cores tolerate the signal, which are quickest to find
// out by trying. After an error, lp and the network are as they were.
func (l *ledger) setUp(lp *Lightpath, m Mode) error {
	if !l.free.Take(lp.Path, uint64(lp.Cores), lp.Block.Start, lp.Block.End) {
		return l.checkFree(lp.Path, lp.Cores, lp.Block)
	}
	givenID, givenMode := lp.ID, lp.Mode
	lp.Mode = m
	l.lightpaths.add(lp)
	l.count(lp, +1)
	if l.signals != nil {
		l.addSignal(lp)
		if err := l.checkCrosstalkViolation(); err != nil {
			l.vacate(l.lightpaths.remove(lp.ID))
			l.lightpaths.lastID--
			lp.ID, lp.Mode = givenID, givenMode
			return err
		}
	}
	l.logLightpath(wasAdded, lp.ID)
	return nil
}

// release removes one live or failed lightpath.
func (l *ledger) release(id LightpathID) {
	l.logLightpath(wasRemoved, id)
	if lp := l.lightpaths.remove(id); lp != nil {
		l.vacate(lp)
	} else {
		l.setFailed(id, nil)
	}
}

// releaseService removes all lightpaths of a lightpath's service, and reports whether there were any.
func (l *ledger) releaseService(id LightpathID) bool {
	found := false
	for lp := range l.serviceParts(id) {
		l.noting(LightpathReleased, lp.ID, func() { l.release(lp.ID) })
		found = true
	}
	if r := l.rosterOf(id); r != nil {
		l.setRoster(r.service, nil)
	}
	return found
}

// replace overwrites the registry's record lp with another state of the same lightpath.
func (l *ledger) replace(lp, with *Lightpath) {
	l.vacate(lp)
	*lp = *with
	l.occupy(lp)
}

// occupy takes a lightpath's slots and converters, which must be free, and lights its signal.
func (l *ledger) occupy(lp *Lightpath) {
	if converted := lp.Conversions.hops; converted != nil {
		for hop, b := range converted.blocks {
			l.free.TakeOnLink(lp.Path.Link(hop), uint64(lp.Cores), b.Start, b.End)
		}
	} else {
		l.free.Take(lp.Path, uint64(lp.Cores), lp.Block.Start, lp.Block.End)
	}
	l.count(lp, +1)
	if l.signals != nil {
		l.addSignal(lp)
	}
}

// vacate undoes occupy.
func (l *ledger) vacate(lp *Lightpath) {
	if converted := lp.Conversions.hops; converted != nil {
		for hop, b := range converted.blocks {
			l.free.FreeOnLink(lp.Path.Link(hop), uint64(lp.Cores), b.Start, b.End)
		}
	} else {
		l.free.Free(lp.Path, uint64(lp.Cores), lp.Block.Start, lp.Block.End)
	}
	l.count(lp, -1)
	if l.signals != nil {
		l.removeSignal(lp)
	}
}

// count adds a lightpath to the network's counts if sign is +1, and takes it off them if sign is -1.
func (l *ledger) count(lp *Lightpath, sign int) {
	copies := sign * lp.Path.Hops() // of its block: one for each core of each hop
	signalSlots := lp.Mode.Slots
	if lp.Cores.hasSeveral() {
		copies *= lp.Cores.Count()
		signalSlots = perCore(signalSlots, lp.Cores)
	}
	l.usage.SignalSlots += copies * signalSlots
	if lp.Conversions.hops == nil {
		l.usage.HeldSlots += copies * lp.Block.Width()
	} else {
		l.countConversions(lp, sign)
	}
	if !l.isBasic {
		l.bandUsage[l.bandAt(lp.Block.Start)].add(copies, signalSlots, lp.Block.Width())
	}
	if c := lp.Request.Rules.set; c != nil && c.namesOtherServices() {
		l.indexSeparations(lp.ID, &c.Constraints, sign > 0)
	}
}

// countConversions counts the converters of a converted lightpath, and its held slots. Its blocks may
// differ in width, if the guard band of one is waived.
func (l *ledger) countConversions(lp *Lightpath, sign int) {
	for _, b := range lp.Conversions.hops.blocks {
		l.usage.HeldSlots += sign * b.Width() * lp.Cores.Count()
	}
	for node, hasConverter := range lp.Conversions.hops.hasConverter {
		if hasConverter {
			l.convertersInUse[l.converterPool(lp.Path, node)] += sign
		}
	}
}

func (l *ledger) takeOnLink(r Reservation) {
	l.free.TakeOnLink(r.Link, uint64(r.Cores), r.Block.Start, r.Block.End)
}

func (l *ledger) freeOnLink(r Reservation) {
	l.free.FreeOnLink(r.Link, uint64(r.Cores), r.Block.Start, r.Block.End)
}

// takeDown takes a fiber that carries no lightpath out of service. It then has no free slot, so
// every search passes it over.
func (l *ledger) takeDown(link topology.LinkID) {
	l.fiberIsDown[link/2] = true
	l.outages++
	l.free.TakeAll(link)
	l.free.TakeAll(l.topo.Link(link).Reverse)
}

// bringUp undoes takeDown. The fiber's slots are free again, but for the missing and reserved ones.
func (l *ledger) bringUp(link topology.LinkID) {
	l.fiberIsDown[link/2] = false
	l.outages--
	l.free.FreeAll(link)
	l.free.FreeAll(l.topo.Link(link).Reverse)
	for obstacle := range l.Walls() {
		if obstacle.Link/2 == link/2 {
			l.takeOnLink(obstacle)
		}
	}
}
