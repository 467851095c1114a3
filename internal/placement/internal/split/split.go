// Package split divides a rate among carriers, using the line rates that work on a given route.
//
// A carrier takes the lowest line rate that holds its share. So the line rates sort all shares
// into classes, and a split is a number of carriers from each class. Begin with [Ladder.Splits].
package split

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

const (
	// mostCarriers is the network's own limit on the carriers of one path.
	mostCarriers = 4096
	// MostSplits is how many splits are listed at most. A list that long may be incomplete.
	MostSplits = 1000
	// rounding keeps 3 x 33.3 Gb/s from falling short of 99.9.
	rounding = 1 - 1e-12
)

// Ladder is the distinct line rates of a network, from the highest down. It is empty if the
// network has modulation formats instead, whose one carrier takes any rate.
type Ladder []float64

// NewLadder returns the ladder of a network.
func NewLadder(v *spectrum.View) Ladder {
	var rates Ladder
	for _, lineRate := range v.Config().LineRates {
		rates = append(rates, lineRate.Gbps)
	}
	slices.Sort(rates)
	slices.Reverse(rates)
	return slices.Compact(rates)
}

// below returns the line rate under the i-th, or 0 under the lowest.
func (l Ladder) below(i int) float64 {
	if i+1 == len(l) {
		return 0
	}
	return l[i+1]
}

// AppendLeading appends one share of each class that the largest carrier of a split can be in,
// from the highest down. A route that has no place for any of them has none for the whole rate.
func (l Ladder) AppendLeading(dst []float64, gbps float64, maxCarriers int) []float64 {
	for i, rate := range l {
		if l.below(i) < gbps && rate*float64(min(maxCarriers, mostCarriers)) >= gbps*rounding {
			dst = append(dst, min(rate, gbps))
		}
	}
	return dst
}

// Class is the shares that take one line rate: those above Above, up to Gbps.
type Class struct {
	Gbps, Above float64
	// Slots is the width of the narrowest block that this line rate takes on the route.
	Slots int
}

// AppendClasses appends the classes that work on a route and may have a share of r's rate, from
// the highest down.
func (l Ladder) AppendClasses(dst []Class, v *spectrum.View, r spectrum.Request, route topology.Path) []Class {
	isSelective := selectsLineRates(r)
	firstOwn := len(dst)
	for i, rate := range l {
		if l.below(i) >= r.Gbps {
			continue
		}
		if last := len(dst) - 1; isSelective && last >= firstOwn && dst[last].Above == rate && takeSameModes(v, r, rate, dst[last].Gbps) {
			dst[last].Above = l.below(i) // The request does not admit this rate, so its shares take the one above.
			continue
		}
		carrier := r
		carrier.Gbps = rate
		narrowest := math.MaxInt
		for mode := range v.Modes(carrier, route) {
			narrowest = min(narrowest, v.Footprint(carrier, mode).Width)
		}
		if narrowest != math.MaxInt {
			dst = append(dst, Class{Gbps: rate, Above: l.below(i), Slots: narrowest})
		}
	}
	return dst
}

// selectsLineRates reports whether r asks for a type of transceiver or for a spacing.
func selectsLineRates(r spectrum.Request) bool {
	if !r.Constrained() {
		return false
	}
	c := r.Constraints()
	return c.Transceiver != "" || c.SpacingMHz != 0
}

// takeSameModes reports whether carriers of r would have the same modes at two rates.
func takeSameModes(v *spectrum.View, r spectrum.Request, lowGbps, highGbps float64) bool {
	low, high := r, r
	low.Gbps = lowGbps
	high.Gbps = highGbps
	return slices.Equal(slices.Collect(v.AllModes(low)), slices.Collect(v.AllModes(high)))
}

// Splits yields the ways to carry r's rate on a route with at most maxCarriers carriers: those with
// the fewest carriers first and, among them, those with the fewest slots. Each split is the share
// of each carrier in Gb/s, from the highest down. No split has a carrier that it could do without.
// Free slots play no part.
//
// The list ends early if the live network, which may be nil, is interrupted. The view v cannot tell
// that, because it may be the empty network.
func (l Ladder) Splits(v *spectrum.View, r spectrum.Request, route topology.Path, maxCarriers int, live *spectrum.View) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		var buffer [8]Class
		classes := l.AppendClasses(buffer[:0], v, r, route)
		if len(classes) == 0 {
			return
		}
		most := float64(min(maxCarriers, mostCarriers))
		most = min(most, carriersNeeded(r.Gbps, classes[len(classes)-1].Gbps))

		wanted := MostSplits
		for count := carriersNeeded(r.Gbps, classes[0].Gbps); count <= most && wanted > 0; count++ {
			mixes := mixesOf(classes, int(count), r.Gbps, wanted, live)
			if live.Interrupted() {
				return
			}
			for _, mix := range mixes {
				wanted--
				if live.Interrupted() || !yield(mix.shares(classes, r.Gbps)) {
					return
				}
			}
		}
	}
}

func carriersNeeded(gbps, gbpsEach float64) float64 {
	return max(math.Ceil(gbps/gbpsEach*rounding), 1)
}

// mix is a number of carriers for each class.
type mix struct {
	counts []int
	sum    Class // of all the carriers
}

// mixesOf returns up to wanted mixes of count carriers that hold the rate, by rising slots. Of
// those with equal slots, the one that wastes least of its line rates comes first.
func mixesOf(classes []Class, count int, gbps float64, wanted int, live *spectrum.View) []mix {
	lister := mixLister{classes: classes, gbps: gbps, wanted: wanted, live: live, counts: make([]int, len(classes))}
	lister.extend(0, count, Class{})
	slices.SortStableFunc(lister.found, func(a, b mix) int {
		return cmp.Or(cmp.Compare(a.sum.Slots, b.sum.Slots), cmp.Compare(a.sum.Gbps, b.sum.Gbps))
	})
	return lister.found
}

type mixLister struct {
	classes []Class
	gbps    float64
	wanted  int
	live    *spectrum.View

	counts []int
	found  []mix
}

// extend gives the carriers that are left to class i and the lower ones. The sum is that of the
// classes of the carriers so far.
func (m *mixLister) extend(i, left int, sum Class) {
	if m.live.Interrupted() {
		m.wanted = 0 // This ends the loops of all the classes above, too.
	}
	class := m.classes[i]
	for count := left; count >= 0 && len(m.found) < m.wanted; count-- {
		// The conversions keep the compiler from fusing a product with a sum, which would round
		// differently on some machines.
		with := Class{
			Gbps:  sum.Gbps + float64(float64(count)*class.Gbps),
			Above: sum.Above + float64(float64(count)*class.Above),
			Slots: sum.Slots + count*class.Slots,
		}
		nextGbps := 0.0
		if i+1 < len(m.classes) {
			nextGbps = m.classes[i+1].Gbps
		}
		rest := left - count
		if with.Gbps+float64(float64(rest)*nextGbps) < m.gbps*rounding {
			break // Fewer carriers of this class would hold even less.
		}

		m.counts[i] = count
		isEnough := with.Gbps >= m.gbps*rounding
		switch {
		case with.Above >= m.gbps:
			// The shares cannot all be large enough to take these line rates.
		case rest == 0 && with.Gbps-class.Gbps < m.gbps*rounding:
			m.found = append(m.found, mix{counts: slices.Clone(m.counts), sum: with})
		case rest > 0 && !isEnough:
			m.extend(i+1, rest, with)
		}
	}
	m.counts[i] = 0
}

// shares returns the rate of each carrier. All but the last are full, unless what is then left for
// the last would take a lower line rate than its class.
func (m mix) shares(classes []Class, gbps float64) (shares []float64) {
	var last Class
	for i, count := range m.counts {
		if count > 0 {
			last = classes[i]
		}
	}
	fill := 1.0 // how far each share lies from the bottom of its class towards the top
	if last.Gbps-(m.sum.Gbps-gbps) <= last.Above {
		fill = (gbps - m.sum.Above) / (m.sum.Gbps - m.sum.Above)
	}

	for i, count := range m.counts {
		for range count {
			class := classes[i]
			shares = append(shares, class.Gbps-float64((1-fill)*(class.Gbps-class.Above)))
		}
	}
	// The last share is what the others leave, so that they add up to the very rate.
	others := 0.0
	for _, share := range shares[:len(shares)-1] {
		others += share
	}
	shares[len(shares)-1] = min(gbps-others, last.Gbps)
	return shares
}
