package main

import (
	"fmt"

	"github.com/flexgrid-go/eon/sim"
)

func coudert(p *page) {
	p.heading("Coudert, Jaumard and Moataz: push-pull", `"Dynamic Routing and Spectrum Assignment with Non-Disruptive Defragmentation". The paper has
no simulation, so these are first measurements of its two exact algorithms. Scenario
pushpull-nsfnet with k = 5; 30,000 requests a replication. The router and the heuristic have
five paths, and the exact algorithms may take any. Moves and delay are means over the rescued
requests, and length over all carried.`)
	const wm, shortest, minDelay = "ksp-ff+pushpull-wm", "ksp-ff+pushpull-shortest", "ksp-ff+pushpull-mindelay"
	fivePaths, loads := p.scenario("pushpull-nsfnet"), []float64{140, 180}
	fivePaths.K = 5
	s := p.runOn(fivePaths, "ksp-ff "+wm+" "+shortest+" "+minDelay, 30_000, loads)
	p.figure("pushpull-nsfnet", "pushpull-nsfnet, k = 5", s, sim.RequestBlocking)
	p.table("Strategy", "Erlang", "Blocking %", "Rescued %", "Lightpaths moved", "Delay (slots)", "Length (km)")
	for _, r := range s {
		km := r.Estimate(sim.LengthKm)
		p.row(r.Strategy, fmt.Sprint(r.Load), percent(r.Estimate(sim.RequestBlocking)), percent(r.Estimate(sim.Rescued)),
			r.Estimate(sim.Moved).String(), r.Estimate(sim.DelaySlots).String(), fmt.Sprintf("%.0f ± %.0f", km.Mean, km.HalfWidth))
	}
	p.claims()
	p.claim("The heuristic of Wang and Mukherjee misses solutions that the exact algorithms find (blocking, shortest against wm)", "Where little is blocked, the gap is within the noise.",
		comparison{"NSFNET", s, sim.RequestBlocking, shortest, wm}.lower(0, loads...))
	p.claim("The second algorithm has the least delay", "",
		comparison{"against wm", s, sim.DelaySlots, minDelay, wm}.lower(0, loads...), comparison{"against shortest", s, sim.DelaySlots, minDelay, shortest}.lower(0, loads...))
	p.claim("Less delay costs path length, which the paper leaves to future work (mindelay against shortest)", "",
		comparison{"NSFNET", s, sim.LengthKm, minDelay, shortest}.higher(loads...))
	p.printf(`
The claims of exactness are tests in package defrag, against exhaustive search. Algorithm 1 as
printed is **not** exact: it can choose a position that cannot be freed, and a test holds such a state.
`)
}
