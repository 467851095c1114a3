package sim

import (
	"math"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/spectrum"
)

func (r *replication) releaseObserved(ctl *eon.Controller, id spectrum.LightpathID) error {
	s, _ := r.view.Service(id)
	if err := ctl.Release(id); err != nil {
		return err
	}
	r.observe(Event{Kind: Released, Request: s.Request, Grant: eon.Grant{Lightpath: append(s.Lit, s.Dark...)[0]}})
	return nil
}

// watchArrival does what a plain run has no need of.
func (r *replication) watchArrival(a *arrival, g *eon.Grant, reason spectrum.Reason) {
	var slots float64
	if r.scale != nil {
		slots = r.scale.weigh(&a.Request)
		r.tally.AddSlots(slots, reason)
	}
	if r.grouper != nil && r.warmup == 0 {
		group := r.grouper.find(&r.tally.Groups, &a.Request)
		group.AddRequest(a, g, reason)
		group.AddSlots(slots, reason)
	}
	if !r.observed {
		return
	}
	kind := Provisioned
	if reason != 0 {
		kind = Blocked
	}
	r.observe(Event{Kind: kind, Request: a.Request, Holding: a.Holding, Grant: *g, Reason: reason})
}

func (r *replication) observe(ev Event) {
	e := r.runner.e
	ev.Strategy, ev.Load, ev.Replication = e.Contenders[r.job.Contender].Name, r.job.Load, r.job.Replication
	ev.Time, ev.Counted, ev.View = r.now, r.warmup == 0, r.view
	r.runner.mu.Lock()
	defer r.runner.mu.Unlock()
	e.Observe(ev)
}

// slotScale weighs requests for [SlotBlocking] where there are line rates.
type slotScale struct {
	view    *spectrum.View
	topGbps float64
	known   [256]struct{ gbps, slots float64 } // by a hash of the rate, as traffic has few
}

// newSlotScale returns nil if there are no line rates.
func newSlotScale(v *spectrum.View, rates []spectrum.LineRate) *slotScale {
	if len(rates) == 0 {
		return nil
	}
	s := &slotScale{view: v}
	for _, rate := range rates {
		s.topGbps = max(s.topGbps, rate.Gbps)
	}
	return s
}

// weigh ignores the path, so that every strategy is judged by the same weights. A rate
// above the highest counts as several carriers.
func (s *slotScale) weigh(r *spectrum.Request) float64 {
	known := &s.known[math.Float64bits(r.Gbps)*0x9e3779b97f4a7c15>>56]
	if known.gbps != r.Gbps || r.Slots != 0 {
		known.gbps, known.slots = r.Gbps, s.slotsOf(r)
	}
	return known.slots
}

func (s *slotScale) slotsOf(r *spectrum.Request) float64 {
	for mode := range s.view.AllModes(spectrum.Request{Gbps: min(r.Gbps, s.topGbps), Slots: r.Slots}) {
		return float64(mode.Slots) * max(math.Ceil(r.Gbps/s.topGbps), 1)
	}
	return float64(max(r.Slots, 1))
}
