package modeltest_test

import (
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/defrag"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const physicsRounds = 6

// withPhysics leaves the first two rounds plain. Then come bands with noise, precise crosstalk,
// all of them with either kind of crosstalk, and bands with noise and impairments.
func withPhysics(rng *rand.Rand, t *topology.Topology, c spectrum.Config, round int) spectrum.Config {
	if round == 2 || round >= 4 {
		c.Slots = 10
		c = tn.RealLine(rng, t, c)
		c.Formats, c.LineRates[0].MinSNRdB, c.LineRates[1].MinSNRdB = nil, 9, 11
	}
	if round == 5 {
		return tn.Impaired(rng, t, c)
	}
	if round >= 3 {
		c.Cores, c.LineRates[0].MaxCrosstalkDB, c.LineRates[1].MaxCrosstalkDB = 3, -22, -25
		if c = tn.Coupled(rng, c, spectrum.Precise); round == 4 && rng.IntN(3) == 0 {
			c.Crosstalk = spectrum.WorstCase
		}
	}
	return c
}

// measureNewLinks gives a noise figure and impairments to each link that lacks them.
func measureNewLinks(t *topology.Topology) func(*spectrum.Config) {
	return func(c *spectrum.Config) {
		for l := topology.LinkID(0); t.HasLink(l) && len(c.Noise) > 0; l++ {
			if !slices.ContainsFunc(c.Noise, func(n spectrum.LinkNoise) bool { return n.Link == l }) {
				if len(c.LinkImpairments) > 0 {
					c.LinkImpairments = append(c.LinkImpairments, spectrum.LinkImpairments{Link: l, DispersionPsPerNm: 1000})
				}
				for _, b := range c.Bands {
					c.Noise = append(c.Noise, spectrum.LinkNoise{Link: l, Band: b.Name, SNRdB: 20})
				}
			}
		}
	}
}

// tidy expects the network to accept whatever Compact and Tidy plan.
func (m *model) tidy(ctl *eon.Controller) error {
	plan := defrag.Compact(tc.ViewOf(ctl))
	if m.rng.IntN(2) == 0 {
		plan = tn.Must(defrag.Tidy(tc.ViewOf(ctl), routing.KShortest(3, routing.ByLength), 3))
	}
	if len(plan.Moves) == 0 {
		return errGivenUp
	}
	g, err := ctl.Commit(plan)
	tn.OK(m, err)
	m.carryOut(g.Moves)
	return nil
}

// checkPhysics works out each lightpath's noise and crosstalk afresh.
func (m *model) checkPhysics(v *spectrum.View) {
	c, live := v.Config(), slices.Collect(v.Lightpaths())
	for _, r := range c.LineRates { // the twin reads the limits from formats
		c.Formats = append(c.Formats, spectrum.Format{Name: r.Name, MinSNRdB: r.MinSNRdB, MaxCrosstalkDB: r.MaxCrosstalkDB})
	}
	if c.Crosstalk != spectrum.NoCrosstalk && !tn.AllBear(c, live) {
		m.Fatalf("one of %v has too much crosstalk", live)
	}
	for _, lp := range live {
		band, ok := tn.BandOf(c, lp.Block)
		i := slices.IndexFunc(c.LineRates, func(r spectrum.LineRate) bool { return r.Name == lp.Mode.Name })
		if !ok || i >= 0 && !tn.Works(c, c.LineRates[i], band, lp.Path) {
			m.Fatalf("%v is in no band, or has too much noise", lp)
		}
	}
}
