package spectrum

import "github.com/flexgrid-go/eon/topology"

func (c Conversion) isPreSwitch() bool { return c == PreSwitch || c == PreSwitchOneEnd }

func (c Conversion) isOneEnd() bool { return c == PreSwitchOneEnd || c == PostSwitchOneEnd }

// ConverterNeed says what it takes for a converted stretch of lp to begin or end
// at a node of its path, counted from 0 at the source. If needed is true it takes
// one converter from the numbered pool, which has spare left. It takes none if lp
// holds one there already, or if conversion is unlimited. With [PreSwitchOneEnd] and
// [PostSwitchOneEnd] the answer is for a beginning, as an end takes none.
func (v *View) ConverterNeed(lp Lightpath, node int) (pool, spare int, needed bool) {
	switch {
	case lp.Path.Topology() != v.topo || node < 0 || node > lp.Path.Hops() || v.config.Conversion == NoConversion:
		return -1, 0, true
	case v.config.Conversion == UnlimitedConversion,
		lp.Conversions.c != nil && node < len(lp.Conversions.c.holds) && lp.Conversions.c.holds[node]:
		return -1, 0, false
	}
	pool = v.pool(lp.Path, node)
	return pool, v.config.Converters - v.converters[pool], true
}

// pool numbers the converters that a node of p has for the link that is charged.
func (v *View) pool(p topology.Path, node int) int {
	hop, atHead := node, 0
	if node == p.Hops() || node > 0 && v.config.Conversion.isPreSwitch() {
		hop, atHead = node-1, 1
	}
	l := p.Link(hop)
	// The head of a link is the tail of its reverse.
	return 2*v.Row(l) + (atHead ^ int(l)&1)
}
