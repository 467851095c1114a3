package testnet

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// RealGrid returns c with random steps, and ranges on some links of t.
func RealGrid(rng *rand.Rand, t *topology.Topology, c spectrum.Config) spectrum.Config {
	c.StartStep, c.WidthStep = Pick(rng, 1, 1, 2, 3), Pick(rng, 1, 1, 2)
	for range rng.IntN(4) {
		c.Ranges = append(c.Ranges, spectrum.LinkRange{
			Link: topology.LinkID(rng.IntN(t.NumLinks())), Cores: spectrum.CoreSet(rng.IntN(1 << c.Cores)),
			Block: spectrum.Block{Start: rng.IntN(c.Slots/3 + 1), End: c.Slots - rng.IntN(c.Slots/3+1)},
		})
	}
	return c
}

// Constrain gives r about two random constraints that make sense.
func Constrain(rng *rand.Rand, v *spectrum.View, r spectrum.Request) spectrum.Request {
	t, sometimes := v.Topology(), func() bool { return rng.IntN(5) == 0 }
	var c spectrum.Constraints
	others := slices.DeleteFunc(rng.Perm(t.NumNodes()), func(n int) bool { return n == int(r.Source) || n == int(r.Target) })
	for ; len(others) > 0 && rng.IntN(4) == 0; others = others[1:] {
		c.Via = append(c.Via, topology.NodeID(others[0]))
	}
	if len(others) > 0 && sometimes() {
		c.AvoidNodes = []topology.NodeID{topology.NodeID(others[0])}
	}
	if sometimes() {
		c.AvoidLinks = []topology.LinkID{topology.LinkID(rng.IntN(t.NumLinks()))}
	}
	if sometimes() {
		c.MaxHops = 1 + rng.IntN(4)
	}
	if sometimes() {
		c.MaxKm = float64(100 * (2 + rng.IntN(9)))
	}
	if sometimes() {
		c.Cores = spectrum.CoreSet(rng.IntN(1 << v.Cores()))
	}
	if modes := slices.Collect(v.AllModes(r)); sometimes() {
		c.Mode = Pick(rng, modes...).Name
	}
	if start := rng.IntN(v.Slots()); rng.IntN(3) == 0 {
		c.FirstSlot, c.EndSlot = start/2, start+1+rng.IntN(v.Slots()-start)
	} else if sometimes() {
		f := v.Footprint(r, spectrum.Mode{Slots: 1 + rng.IntN(6)})
		c.Channel, _ = v.Channel(f.Block(f.Floor(start))) // none if it leaves the band
	}
	return r.With(c)
}

// Keeps reports, node by node, whether p keeps r's constraints on the route.
func Keeps(r spectrum.Request, p topology.Path) bool {
	c, nodes := r.Constraints(), p.Nodes()
	for l := range p.Links() {
		if slices.Contains(c.AvoidLinks, l) || slices.Contains(c.AvoidLinks, p.Topology().Link(l).Reverse) {
			return false
		}
	}
	passed := slices.DeleteFunc(slices.Clone(nodes), func(n topology.NodeID) bool { return !slices.Contains(c.Via, n) })
	return slices.Equal(passed, c.Via) && (c.MaxHops == 0 || p.Hops() <= c.MaxHops) && (c.MaxKm == 0 || p.Km() <= c.MaxKm) &&
		!slices.ContainsFunc(nodes, func(n topology.NodeID) bool { return slices.Contains(c.AvoidNodes, n) })
}

// BlockAt works out, from the config alone, the block of r's signal at a start on a
// core, and whether it may have it if the slots are free.
func BlockAt(c spectrum.Config, r spectrum.Request, core, start, signalSlots int) (b spectrum.Block, ok bool) {
	k, startStep, widthStep := r.Constraints(), max(c.StartStep, 1), max(c.WidthStep, 1)
	b = spectrum.Block{Start: start, End: start + signalSlots + c.Guard}
	for b.Width()%widthStep != 0 {
		b.End++
	}
	if c.WaiveTopGuard && startStep%widthStep == 0 && c.Slots%widthStep == 0 && start+signalSlots <= c.Slots {
		b.End = min(b.End, c.Slots)
	}
	if k.SpacingMHz != 0 {
		b.End = start + int(k.SpacingMHz/12_500)
		if b.Width() < signalSlots+c.Guard {
			return b, false
		}
	}
	if k.Channel != (spectrum.Channel{}) {
		band, first, end := spectrum.Band{StartMHz: c.StartMHz, SlotMHz: c.SlotMHz}, 0, 0
		for _, named := range c.Bands {
			if end <= start {
				band.StartMHz, first, end = named.StartMHz, end, end+named.Slots
			}
		}
		channel, err := band.Block(k.Channel)
		channel.Start, channel.End = channel.Start+first, channel.End+first
		if err != nil || start < channel.Start || b.End > channel.End {
			return b, false
		}
		if k.SpacingMHz == 0 { // A spaced block only lies inside its channel, and any other fills it.
			if start != channel.Start {
				return b, false
			}
			b = channel
		}
	}
	return b, start%startStep == 0 && start >= k.FirstSlot && b.End <= c.Slots && (k.EndSlot == 0 || b.End <= k.EndSlot) && (k.Cores == 0 || k.Cores.Has(core))
}

// PermittedStarts lists, slot by slot, the starts that r's signal may take on p now.
func PermittedStarts(v *spectrum.View, r spectrum.Request, p topology.Path, core, signalSlots int) (starts []int) {
	c := v.Config()
	for start := range v.Slots() {
		b, ok := BlockAt(c, r, core, start, signalSlots)
		for s := b.Start; ok && s < b.End; s++ {
			ok = FreeOnPath(v, p, core, s)
		}
		if ok {
			starts = append(starts, start)
		}
	}
	return starts
}

// Feasible reports whether p keeps r's constraints and has room for it on one core.
func Feasible(v *spectrum.View, r spectrum.Request, p topology.Path) bool {
	plain, name := r.With(spectrum.Constraints{}), r.Constraints().Mode
	for m := range v.AllModes(plain) {
		for core := range v.Cores() {
			if (name == "" || name == m.Name) && (m.ReachKm == 0 || p.SpanKm() <= m.ReachKm) && len(PermittedStarts(v, r, p, core, m.Slots)) > 0 {
				return Keeps(r, p)
			}
		}
	}
	return false
}

// InsideChannel returns r as it is for one of several carriers: its channel, if it has
// one, becomes the range of slots that the carrier must lie in.
func InsideChannel(v *spectrum.View, r spectrum.Request) spectrum.Request {
	c := r.Constraints()
	if c.Channel == (spectrum.Channel{}) {
		return r
	}
	b := Must(v.ChannelBlock(c.Channel))
	c.Channel, c.FirstSlot, c.EndSlot = spectrum.Channel{}, b.Start, b.End
	return r.With(c)
}

// Breach returns an error for a lightpath that breaks a constraint, a step or a range.
// It asks the network only for its config, its services and the slots of a shared channel.
func Breach(v *spectrum.View) error {
	c := v.Config()
	for lp := range v.Lightpaths() {
		name := lp.Request.Constraints().Mode
		ok := Keeps(lp.Request, lp.Path) && (name == "" || name == lp.Mode.Name)
		r := lp.Request
		for other := range v.Siblings(lp.ID) {
			if other.ID != lp.ID && other.IsBackup() == lp.IsBackup() {
				r = InsideChannel(v, r)
			}
		}
		for hop := -1; hop < lp.Path.Hops(); hop++ { // at -1, the transceivers
			for core := range lp.Cores.All() {
				b, permitted := BlockAt(c, r, core, lp.BlockAt(hop).Start, lp.SignalSlots())
				l := v.Topology().Link(lp.Path.Link(hop))
				ok = ok && permitted && b == lp.BlockAt(hop) && inRange(c, l.ID, core, b) && (c.Directions == spectrum.Separate || inRange(c, l.Reverse, core, b))
			}
		}
		if !ok {
			return fmt.Errorf("%v breaks %v, or the grid %+v", lp, lp.Request.Rules, c)
		}
	}
	return nil
}

func inRange(c spectrum.Config, l topology.LinkID, core int, b spectrum.Block) bool {
	ranges := slices.DeleteFunc(slices.Clone(c.Ranges), func(r spectrum.LinkRange) bool { return r.Link != l })
	for s := b.Start; s < b.End && len(ranges) > 0; s++ {
		if !slices.ContainsFunc(ranges, func(r spectrum.LinkRange) bool {
			return r.Block.Start <= s && s < r.Block.End && (r.Cores == 0 || r.Cores.Has(core))
		}) {
			return false
		}
	}
	return true
}

// ScatterConstrained tries a number of times to set up a lightpath of up to maxSlots
// signal slots, often with constraints, at a random start that is permitted.
func ScatterConstrained(rng *rand.Rand, n *spectrum.Network, tries, maxSlots int) {
	for range tries {
		r := RandomRequest(rng, n.View, maxSlots)
		if rng.IntN(2) == 0 {
			r = Constrain(rng, n.View, r)
		}
		p, core := RandomCandidates(rng, n.View, r)[0], rng.IntN(n.Cores())
		for m := range n.Modes(r, p) {
			if starts := PermittedStarts(n.View, r, p, core, m.Slots); len(starts) > 0 {
				b, _ := BlockAt(n.Config(), r, core, Pick(rng, starts...), m.Slots)
				Must(n.Apply(r, spectrum.Assignment{Path: p, Cores: spectrum.Core(core), Block: b}))
			}
			break
		}
	}
}

// Square has links 0-1 and 1-3 of 10 km, and 0-2 and 2-3 of 50 km.
func Square() *topology.Topology {
	return Graph([3]int{0, 1, 10}, [3]int{1, 3, 10}, [3]int{0, 2, 50}, [3]int{2, 3, 50})
}
