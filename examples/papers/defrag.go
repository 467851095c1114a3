package main

import (
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

func coudert(p *page) {
	p.heading("Coudert, Jaumard and Moataz: push-pull", `"Dynamic Routing and Spectrum Assignment with Non-Disruptive Defragmentation". The paper has
no simulation, so these are first measurements of its two exact algorithms. Scenario
pushpull-nsfnet; 100,000 requests a replication. The router and the heuristic have the
shortest path alone, while the exact algorithms may take any path, which is most of their
gain. Moves and delay are means over the rescued requests, and length over all carried.`)
	const wm, shortest, minDelay = "ksp-ff+pushpull-wm", "ksp-ff+pushpull-shortest", "ksp-ff+pushpull-mindelay"
	s := p.run("pushpull-nsfnet", "ksp-ff "+wm+" "+shortest+" "+minDelay, 100_000, []float64{100, 120, 140, 160, 180})
	p.figure("pushpull-nsfnet", "pushpull-nsfnet", s, sim.RequestBlocking)
	p.table("Strategy", "Erlang", "Blocking %", "Rescued %", "Lightpaths moved", "Delay (slots)", "Length (km)")
	for _, r := range s {
		if km := r.Estimate(sim.LengthKm); slices.Contains([]float64{100, 140, 180}, r.Load) {
			p.row(r.Strategy, fmt.Sprint(r.Load), percent(r.Estimate(sim.RequestBlocking)), percent(r.Estimate(sim.Rescued)),
				r.Estimate(sim.Moved).String(), r.Estimate(sim.DelaySlots).String(), fmt.Sprintf("%.0f ± %.0f", km.Mean, km.HalfWidth))
		}
	}
	p.claims()
	p.claim("The heuristic of Wang and Mukherjee misses solutions that the exact algorithms find (blocking, shortest against wm)", "",
		comparison{"NSFNET", s, sim.RequestBlocking, shortest, wm}.lower(0, 100, 180))
	p.claim("The second algorithm has the least delay (mindelay against shortest)", "",
		comparison{"NSFNET", s, sim.DelaySlots, minDelay, shortest}.lower(0, 100, 180))
	p.claim("Less delay costs path length, which the paper leaves to future work (mindelay against shortest)", "",
		comparison{"NSFNET", s, sim.LengthKm, minDelay, shortest}.higher(100, 180))
	p.printf(`
The claims of exactness are tests in package defrag, against exhaustive search. Algorithm 1 as
printed is **not** exact: it can choose a position that cannot be freed, and a test holds such a state.
`)
}

func yin(p *page) {
	p.heading("Yin et al.: on-demand conversion", `"Dynamic on-demand defragmentation in flexible bandwidth elastic optical networks". Scenario
convert-nsfnet; 100,000 requests a replication. Blocking is request blocking, M is the number
of converters a link, and the algorithm is min-cost unless it says first fit.`)
	const rbp, minCost = sim.RequestBlocking, "ksp-ff+convert-mincost"
	loads := []float64{70, 85, 100, 120, 140}
	variant := func(name, strategy string, c spectrum.Conversion, converters int, loads ...float64) sweep {
		return p.run("convert-nsfnet", strategy, 100_000, loads, func(e *sim.Experiment) {
			e.Config.Conversion, e.Config.Converters, e.Contenders[0].Name = c, converters, name
		})
	}
	const none, pre1, post1, pre4, post4, firstFit = "no conversion", "pre-switch, M=1", "post-switch, M=1", "pre-switch, M=4", "post-switch, M=4", "first fit"
	s := slices.Concat(
		variant(none, "ksp-ff", spectrum.NoConversion, 0, loads...),
		variant(pre1, minCost, spectrum.PreSwitch, 1, loads...), variant(post1, minCost, spectrum.PostSwitch, 1, loads...),
		variant(pre4, minCost, spectrum.PreSwitch, 4, loads...), variant(post4, minCost, spectrum.PostSwitch, 4, loads...),
		variant("unlimited", minCost, spectrum.UnlimitedConversion, 0, loads...))
	p.figure("convert-nsfnet", "convert-nsfnet", s, rbp)
	p.grid("Blocking %", s, rbp, loads)
	s = append(s, variant(firstFit, "ksp-ff+convert-ff", spectrum.PreSwitch, 1, 70, 100, 140)...)
	heavy := variant(pre4, minCost, spectrum.PreSwitch, 4, 657).at(pre4, 657).Estimate(rbp)

	p.claims()
	p.claim("One pre-switch converter a link halves the blocking",
		"It holds where about 1% is blocked. At heavier loads the converters are taken, and links are full and not merely fragmented.",
		comparison{"NSFNET", s, rbp, pre1, none}.lower(0.5, 70, 100, 140))
	p.claim("More converters block less (M=4 against M=1)", "", comparison{"NSFNET", s, rbp, pre4, pre1}.lower(0, 70, 100, 140))
	p.claim("With few converters, pre-switch blocks less than post-switch (M=1)",
		"A moved stretch holds a converter at each end. Each architecture charges one of them to a link of the new path and the other to a link beside it, so neither spreads them better, and pre-switch also needs the entering link free.",
		comparison{"NSFNET", s, rbp, pre1, post1}.lower(0, 70, 100, 140))
	p.claim("Min-cost disrupts fewer lightpaths than first fit", "", comparison{"NSFNET", s, sim.Moved, pre1, firstFit}.lower(0, 70, 100, 140))
	p.claim("Min-cost and first fit block alike", "On one state they succeed or fail together, but min-cost leaves more converters for later requests.",
		comparison{"NSFNET", s, rbp, pre1, firstFit}.alike(70, 100, 140))
	p.claim("With M=4, 7% is blocked at 657 Erlang",
		"It cannot follow from the stated parameters: that load offers some 30,000 slot-links to a network of 16,800.",
		[]finding{{percent(heavy) + "%", heavy.Mean < 0.08}})
}
