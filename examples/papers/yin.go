package main

import (
	"slices"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

func yin(p *page) {
	p.heading("Yin et al.: on-demand conversion", `"Dynamic on-demand defragmentation in flexible bandwidth elastic optical networks". Scenario
convert-nsfnet; 50,000 requests a replication. Blocking is request blocking, M is the number
of converters a link, and the algorithm is min-cost unless it says first fit. The paper does not
say whether converting a signal back takes a converter. By default it does; "one end" is the
reading in which it does not (pre-switch-one-end and post-switch-one-end).`)
	const rbp, minCost = sim.RequestBlocking, "ksp-ff+convert-mincost"
	loads := []float64{70, 100, 140}
	variant := func(name, strategy string, c spectrum.Conversion, converters int, loads ...float64) sweep {
		return p.run("convert-nsfnet", strategy, 50_000, loads, func(e *sim.Experiment) {
			e.Config.Conversion, e.Config.Converters, e.Contenders[0].Name = c, converters, name
		})
	}
	const (
		none, unlimited, firstFit, oneEnd = "no conversion", "unlimited", "first fit", ", one end"
		pre1, post1, pre4, post4          = "pre-switch, M=1", "post-switch, M=1", "pre-switch, M=4", "post-switch, M=4"
	)
	s := slices.Concat(
		variant(none, "ksp-ff", spectrum.NoConversion, 0, loads...),
		variant(pre1, minCost, spectrum.PreSwitch, 1, loads...), variant(post1, minCost, spectrum.PostSwitch, 1, loads...),
		variant(pre1+oneEnd, minCost, spectrum.PreSwitchOneEnd, 1, loads...), variant(post1+oneEnd, minCost, spectrum.PostSwitchOneEnd, 1, loads...),
		variant(pre4, minCost, spectrum.PreSwitch, 4, loads...), variant(post4, minCost, spectrum.PostSwitch, 4, loads...),
		variant(pre4+oneEnd, minCost, spectrum.PreSwitchOneEnd, 4, loads...), variant(post4+oneEnd, minCost, spectrum.PostSwitchOneEnd, 4, loads...),
		variant(unlimited, minCost, spectrum.UnlimitedConversion, 0, loads...))
	p.figure("convert-nsfnet", "convert-nsfnet", s.of(none, pre1, post1, pre1+oneEnd, post1+oneEnd, unlimited), rbp)
	p.grid("Blocking %", s, rbp, loads)
	s = append(s, variant(firstFit, "ksp-ff+convert-ff", spectrum.PreSwitch, 1, loads...)...)
	heavy := func(name string, c spectrum.Conversion, converters int) []finding {
		e := p.run("convert-nsfnet", minCost, 5_000, []float64{657}, func(e *sim.Experiment) {
			e.Config.Conversion, e.Config.Converters = c, converters
		}).at(minCost, 657).Estimate(rbp)
		return []finding{{name + ", 5,000 requests: " + percent(e) + "%", e.Mean < 0.08}}
	}

	p.claims()
	p.claim("One pre-switch converter a link halves the blocking",
		"It holds at the lighter loads. At heavier ones the converters are taken, and links are full and not merely fragmented.",
		comparison{"one end", s, rbp, pre1 + oneEnd, none}.lower(0.5, loads...), comparison{"both ends", s, rbp, pre1, none}.lower(0.5, loads...))
	p.claim("More converters block less (M=4 against M=1)", "",
		comparison{"one end", s, rbp, pre4 + oneEnd, pre1 + oneEnd}.lower(0, loads...), comparison{"both ends", s, rbp, pre4, pre1}.lower(0, loads...))
	p.claim("With few converters, pre-switch blocks less than post-switch (M=1, one end)", "",
		comparison{"NSFNET", s, rbp, pre1 + oneEnd, post1 + oneEnd}.lower(0, loads...))
	p.claim("The same, if converting back takes a converter too",
		"Each architecture then charges one end to a link of the new path and the other to a link beside it, so neither spreads them better. Checked: the cause is this reading of ours, as the row above shows.",
		comparison{"NSFNET", s, rbp, pre1, post1}.lower(0, loads...))
	p.claim("Min-cost disrupts fewer lightpaths than first fit", "", comparison{"NSFNET", s, sim.Moved, pre1, firstFit}.lower(0, loads...))
	p.claim("Min-cost and first fit block alike", "On one state they succeed or fail together, but min-cost leaves more converters for later requests.",
		comparison{"NSFNET", s, rbp, pre1, firstFit}.alike(loads...))
	p.claim("With M=4, 7% is blocked at 657 Erlang",
		"It cannot follow from the stated parameters: that load offers some 30,000 slot-links to a network of 16,800. Checked: the kinder reading and unlimited converters, with separate directions, which double the capacity.",
		heavy(pre4+oneEnd, spectrum.PreSwitchOneEnd, 4), heavy(unlimited, spectrum.UnlimitedConversion, 0))
}
