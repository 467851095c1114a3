package candidates

import (
	"fmt"
	"math"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// forbidsLink is a policy that forbids one link.
type forbidsLink topology.LinkID

func (f forbidsLink) Forbids(_ *spectrum.View, l topology.LinkID) bool {
	return l == topology.LinkID(f)
}
func (forbidsLink) OnlyListed() bool { return false }

func TestPathsAreFoundOnlyWhereTheRouterGaveNoneAndAllowsOthers(t *testing.T) {
	n := tn.Must(spectrum.NewNetwork(tn.Square(), spectrum.Config{Slots: 4}))
	short, long := tn.Through(n.Topology(), 0, 1, 3), tn.Through(n.Topology(), 0, 2, 3)
	for name, c := range map[string]struct {
		policy        routing.Policy
		given         []topology.Path
		shortest, few string
	}{
		"paths given":      {given: []topology.Path{long}, shortest: "[0-2-3]", few: "[0-2-3]"},
		"none given":       {shortest: "[0-1-3]", few: "[0-1-3 0-2-3]"},
		"a forbidden link": {policy: forbidsLink(short.Link(0)), shortest: "[0-2-3]", few: "[0-2-3]"},
		"a route table":    {policy: routing.Fixed(nil).(routing.Policy), shortest: "[]", few: "[]"},
	} {
		var p Paths
		p.Follow(Bounds{Policy: c.policy})
		p.Begin(n.View, spectrum.Request{Target: 3, Slots: 2}, 0)
		tn.Equal(t, name, fmt.Sprint(tn.Must(p.OrShortest(c.given))), c.shortest)
		tn.Equal(t, name, fmt.Sprint(p.OrFewShortest(c.given)), c.few)
	}
}

func TestKeptCostsGiveThePathsThatNewOnesDo(t *testing.T) {
	rng := tn.Rand(1)
	avoidsAThird := func(_ *spectrum.View, l topology.LinkID) float64 { return []float64{1, 1, math.Inf(1)}[l%3] }
	var used Paths
	for range 60 {
		bounds := Bounds{Policy: tn.Pick(rng,
			nil,
			routing.KShortest(1, avoidsAThird).(routing.Policy),
			routing.SFPS(avoidsAThird, routing.SearchOptions{}).(routing.Policy))}
		used.Follow(bounds)
		for range 2 {
			n := tn.Must(spectrum.NewNetwork(tn.RandomTopology(rng, 6, 5, 0), spectrum.Config{Slots: 4}))
			for step := range 20 {
				link := topology.LinkID(rng.IntN(n.Topology().NumLinks()))
				r := spectrum.Request{Slots: 1}
				r.Source, r.Target = tn.RandomPair(rng, n.Topology().NumNodes())
				if rng.IntN(4) == 0 {
					r = r.With(spectrum.Constraints{AvoidLinks: []topology.LinkID{link}})
				}
				if step == 15 {
					tn.Must(n.Cut(link))
				}

				var fresh Paths
				fresh.Follow(bounds)
				fresh.Begin(n.View, r, 0)
				used.Begin(n.View, r, 0)
				tn.Equal(t, "path", fmt.Sprint(used.OrShortest(nil)), fmt.Sprint(fresh.OrShortest(nil)))
			}
		}
	}
}
