package modeltest_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/flexgrid-go/eon"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// followers are the three that must stay equal to a controller: a mirror that has only its feed, a
// standby that applies the feed, and a controller that is reopened from its journal.
type followers struct {
	journal *tc.Journal
	feed    *eon.Feed
	mirror  feedMirror

	standby        *eon.Controller
	standbyJournal *tc.Journal
	standbyFeed    *eon.Feed
}

// follow gives the model a controller with a journal, and starts the followers.
func (m *model) follow(net *spectrum.Network) {
	f := &followers{journal: &tc.Journal{}, standbyJournal: &tc.Journal{}}
	m.followers = f
	m.ctl = tn.Must(eon.Open(f.journal, net, m.newStrategy()))
	f.feed = tn.Must(m.ctl.Watch())

	// The standby begins on another network altogether.
	f.standby = tn.Must(eon.Open(f.standbyJournal, tc.Network(tn.Line(1), spectrum.Config{Conversion: spectrum.UnlimitedConversion}), tc.Strategy(m.strategy)))
	f.standbyFeed = tn.Must(f.standby.Watch())
	tc.Arrived(f.standbyFeed)
}

// restart puts a controller that is reopened from the journal in the place of the model's.
func (m *model) restart() {
	f := m.followers
	f.journal = f.journal.Copy()
	m.ctl = tn.Must(eon.Open(f.journal, tc.ViewOf(m.ctl).Empty().Clone(), m.newStrategy()))
	f.feed = tn.Must(m.ctl.Watch())
}

func (m *model) checkFollowers() {
	f := m.followers
	sets := tc.Arrived(f.feed)
	if sets == nil && f.mirror.Revision == m.ctl.Revision() && m.rng.IntN(4) > 0 {
		return // A change that was not reported stays to be found.
	}
	for _, set := range sets {
		f.mirror.apply(m.T, set)
		for _, c := range set.Changes {
			m.done[fmt.Sprint("change ", c.Kind)]++
		}
		if set.Revision%2 == 0 {
			set = tc.ThroughJSON(set)
		}
		tn.OK(m, f.standby.Apply(set))
	}
	tn.Equal(m, "the standby's own feed", asJSON(tc.Arrived(f.standbyFeed)), asJSON(sets))

	var want feedMirror
	want.read(tc.ViewOf(m.ctl))
	want.Revision = m.ctl.Revision()
	tn.Equal(m, "the mirror of the feed", asJSON(f.mirror), asJSON(want))

	equals := map[string]*eon.Controller{"the standby": f.standby}
	if sets != nil && sets[0].Revision%8 == 0 {
		equals["the reopened controller"] = tn.Must(eon.Open(f.journal.Copy(), nil, tc.Strategy(m.strategy)))
		equals["the reopened standby"] = tn.Must(eon.Open(f.standbyJournal.Copy(), nil, tc.Strategy(m.strategy)))
		m.done["reopen"]++
	}
	for name, other := range equals {
		tn.OK(m, tc.ViewOf(other).Check())
		tn.Equal(m, name, tc.SnapshotOf(other), m.snapshot)
		tn.Equal(m, "the revision of "+name, other.Revision(), m.ctl.Revision())
		tn.Equal(m, "the fingerprint of "+name, tc.ViewOf(other).Fingerprint(), tc.ViewOf(m.ctl).Fingerprint())
	}
}

func asJSON[T any](value T) string { return string(tn.Must(json.Marshal(value))) }

// feedMirror knows a network only from its feed. It shares no code with Replay.
type feedMirror struct {
	Revision   uint64
	Lightpaths map[spectrum.LightpathID]spectrum.LightpathState
	Reserved   map[string]bool // by link, core and slot
	FiberIsCut map[topology.LinkID]bool
	isShared   bool
}

func (f *feedMirror) read(v *spectrum.View) {
	*f = feedMirror{
		Lightpaths: map[spectrum.LightpathID]spectrum.LightpathState{},
		Reserved:   map[string]bool{},
		FiberIsCut: map[topology.LinkID]bool{},
		isShared:   v.Directions() == spectrum.Shared,
	}
	for lp := range v.Lightpaths() {
		service, _ := v.Service(lp.ID)
		state := spectrum.LightpathState{Lightpath: lp, Service: service.ID, Channel: tn.Must(v.Channel(lp.Block))}
		for hop := 0; lp.Converted() && hop < lp.Path.Hops(); hop++ {
			state.HopChannels = append(state.HopChannels, tn.Must(v.Channel(lp.BlockAt(hop))))
		}
		f.Lightpaths[lp.ID] = state
	}
	for _, service := range v.Damaged() {
		for _, lp := range service.Dark {
			f.Lightpaths[lp.ID] = spectrum.LightpathState{Lightpath: lp, Service: service.ID, Failed: true}
		}
	}
	for r := range v.Reservations() {
		maps.Copy(f.Reserved, f.slotsOf(r.Link, r.Cores, r.Block))
	}
	for link := topology.LinkID(0); v.Topology().HasLink(link); link += 2 {
		if !v.InService(link) {
			f.FiberIsCut[link/2] = true
		}
	}
}

func (f *feedMirror) slotsOf(link topology.LinkID, cores spectrum.CoreSet, b spectrum.Block) map[string]bool {
	if f.isShared {
		link &^= 1
	}
	slots := map[string]bool{}
	for core := range cores.All() {
		for slot := b.Start; slot < b.End; slot++ {
			slots[fmt.Sprint(link, core, slot)] = true
		}
	}
	return slots
}

func (f *feedMirror) apply(t *testing.T, set eon.ChangeSet) {
	if set.State == nil || set.NewLinks != nil {
		tn.Equal(t, "revision", set.Revision, f.Revision+1)
	}
	if set.State != nil {
		f.read(tn.Must(set.State.Network()).View)
	}
	f.Revision = set.Revision
	for _, c := range set.Changes {
		switch c.Kind {
		case spectrum.SlotsReserved:
			maps.Copy(f.Reserved, f.slotsOf(c.Reservation.Link, c.Reservation.Cores, c.Reservation.Block))
		case spectrum.SlotsUnreserved:
			for slot := range f.slotsOf(c.Reservation.Link, c.Reservation.Cores, c.Reservation.Block) {
				delete(f.Reserved, slot)
			}
		case spectrum.FiberCut:
			f.FiberIsCut[c.Link/2] = true
		case spectrum.FiberRepaired:
			delete(f.FiberIsCut, c.Link/2)
		default:
			f.changeLightpath(t, c)
		}
	}
}

func (f *feedMirror) changeLightpath(t *testing.T, c spectrum.Change) {
	id := max(c.Before.ID, c.After.ID)
	tn.Equal(t, "the state before "+c.String(), asJSON(c.Before), asJSON(f.Lightpaths[id]))
	if c.Kind != spectrum.LightpathRerouted { // That one is made before it is broken.
		delete(f.Lightpaths, id)
	}
	if c.After.ID == 0 {
		return
	}
	for hop := 0; !c.After.Failed && hop < c.After.Path.Hops(); hop++ {
		needed := c.After.BlockAt(hop)
		if c.Kind == spectrum.LightpathShifted {
			needed = tc.Block(min(needed.Start, c.Before.Block.Start), max(needed.End, c.Before.Block.End))
		}
		if !f.isFree(c.After.Path.Link(hop), c.After.Cores, needed) {
			t.Fatalf("equipment cannot carry out %v at this point", c)
		}
	}
	f.Lightpaths[id] = c.After
}

func (f *feedMirror) isFree(link topology.LinkID, cores spectrum.CoreSet, b spectrum.Block) bool {
	for _, lp := range f.Lightpaths {
		hop := slices.IndexFunc(slices.Collect(lp.Path.Links()), func(l topology.LinkID) bool { return l == link || f.isShared && l == link^1 })
		if !lp.Failed && hop >= 0 && lp.Cores&cores != 0 && lp.BlockAt(hop).Overlaps(b) {
			return false
		}
	}
	for slot := range f.slotsOf(link, cores, b) {
		if f.Reserved[slot] {
			return false
		}
	}
	return !f.FiberIsCut[link/2]
}
