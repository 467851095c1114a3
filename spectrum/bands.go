package spectrum

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/topology"
)

const maxBands = 8

// NamedBand is one of a network's bands. They lie side by side on the one axis of slots, in
// the order of [Config].Bands, and no block or shift crosses from one to the next.
type NamedBand struct {
	Name string `json:"name"`
	// StartMHz is the lower edge of its first slot. For the names U, L, C, S, E and O the
	// default is the usual place: C begins at 191.5625 THz, and L ends there.
	StartMHz int64 `json:"start_mhz,omitzero"`
	Slots    int   `json:"slots"`
}

// band is a band and its place on the axis. A network that names none has one.
type band struct {
	NamedBand
	Block
}

// placeBands fills in the frequencies that follow from the names.
func (c *Config) placeBands() {
	slotMHz := cmp.Or(c.SlotMHz, 2*stepMHz)
	named := func(name byte) *NamedBand {
		if i := slices.IndexFunc(c.Bands, func(b NamedBand) bool { return strings.EqualFold(b.Name, string(name)) }); i >= 0 {
			return &c.Bands[i]
		}
		return &NamedBand{}
	}
	var edge int64
	for i, usual := range [...]int64{191_562_500, 195_950_000, 205_350_000, 220_437_500} {
		b := named("CSEO"[i])
		b.StartMHz = cmp.Or(b.StartMHz, max(usual, edge))
		edge = b.StartMHz + int64(b.Slots)*slotMHz
	}
	edge = cmp.Or(named('C').StartMHz, 191_562_500)
	for i, usual := range [...]int64{maxMHz, 184_487_500} {
		b := named("LU"[i])
		b.StartMHz = cmp.Or(b.StartMHz, min(usual, edge)-int64(b.Slots)*slotMHz)
		edge = b.StartMHz
	}
}

func (c *Config) bandSlots() (sum int) {
	for _, b := range c.Bands {
		sum += min(max(b.Slots, 1), MaxSlots+1)
	}
	return sum
}

func (c *Config) validateBands() error {
	slotMHz := cmp.Or(c.SlotMHz, 2*stepMHz)
	for i, b := range c.Bands {
		switch {
		case i == maxBands:
			return fmt.Errorf("%d bands exceed the limit of %d", len(c.Bands), maxBands)
		case b.Name == "" || b.Slots < 1 || b.Slots > MaxSlots:
			return fmt.Errorf("band %q needs a name, and between 1 and %d slots", b.Name, MaxSlots)
		case b.StartMHz == 0 && !slices.ContainsFunc(c.Bands[:i], b.isNamedAs):
			return fmt.Errorf("band %q needs a start_mhz, as only U, L, C, S, E and O have a usual place", b.Name)
		case b.StartMHz != 0 && !onGrid(b.StartMHz):
			return fmt.Errorf("band %q is off the grid: its start, %d MHz, is not 193.1 THz plus a multiple of 6.25 GHz", b.Name, b.StartMHz)
		case i < len(c.Bands)-1 && b.Slots%max(c.StartStep, 1) != 0:
			return fmt.Errorf("band %q has %d slots, which puts the next band off the step of %d", b.Name, b.Slots, c.StartStep)
		}
		for _, o := range c.Bands[:i] {
			if b.isNamedAs(o) {
				return fmt.Errorf("band %q is given twice", b.Name)
			} else if b.StartMHz < o.StartMHz+int64(o.Slots)*slotMHz && o.StartMHz < b.StartMHz+int64(b.Slots)*slotMHz {
				return fmt.Errorf("bands %q and %q overlap", o.Name, b.Name)
			}
		}
	}
	for i, name := range c.BandOrder {
		if !slices.ContainsFunc(c.Bands, NamedBand{Name: name}.isNamedAs) {
			return fmt.Errorf("the order of bands names %q, which the network does not have", name)
		} else if slices.ContainsFunc(c.BandOrder[:i], func(o string) bool { return strings.EqualFold(o, name) }) {
			return fmt.Errorf("the order of bands names %q twice", name)
		}
	}
	switch {
	case len(c.Bands) == 0:
	case c.Slots != c.bandSlots():
		return fmt.Errorf("slots is %d, but the bands have %d together: leave it out", c.Slots, c.bandSlots())
	case c.StartMHz != 0:
		return errors.New("with bands, each has its own start_mhz")
	case len(c.Bands) > 1 && c.WaiveTopGuard && c.Guard > 0:
		return errors.New("the top guard cannot be waived with several bands")
	}
	return nil
}

func (b NamedBand) isNamedAs(o NamedBand) bool { return strings.EqualFold(b.Name, o.Name) }

// WithBands returns c with the Bands, Cores and Ranges that give each link its number of slots
// in each band and on each core, as topoio.File has them. A link lacks a band in which it has
// no cores.
func (c Config) WithBands(names []string, byBandLinkAndCore [][][]int) Config {
	c.Slots, c.Cores, c.StartMHz, c.Bands, c.Ranges = 0, 0, 0, nil, nil
	var ranges []LinkRange
	lanes := map[topology.LinkID]int{} // that have a whole band
	for i, name := range names {
		if i >= len(byBandLinkAndCore) {
			c.Bands = append(c.Bands, NamedBand{Name: name}) // with no slots, for NewNetwork to refuse
			continue
		}
		alone, first := c.WithLinkSlots(byBandLinkAndCore[i]), c.bandSlots()
		c.Bands, c.Cores = append(c.Bands, NamedBand{Name: name, Slots: alone.Slots}), max(c.Cores, alone.Cores)
		for l, cores := range byBandLinkAndCore[i] {
			for core, slots := range cores {
				if ranges = append(ranges, LinkRange{topology.LinkID(l), Core(core), Block{first, first + slots}}); slots == alone.Slots {
					lanes[topology.LinkID(l)]++
				}
			}
		}
	}
	c.Ranges = slices.Clone(slices.DeleteFunc(ranges, func(r LinkRange) bool { return lanes[r.Link] == len(c.Bands)*c.Cores || r.Block.Width() == 0 }))
	return c
}

func (g *grid) layBands() {
	named, at := g.config.Bands, 0
	if len(named) == 0 {
		whole, _ := g.config.band().withDefaults() // it has been validated
		named = []NamedBand{{StartMHz: whole.StartMHz, Slots: g.config.Slots}}
	}
	for _, b := range named {
		g.bands, at, g.widestBand = append(g.bands, band{b, Block{at, at + b.Slots}}), at+b.Slots, max(g.widestBand, b.Slots)
	}
}

func (g *grid) bandNamed(name string) int {
	return slices.IndexFunc(g.config.Bands, NamedBand{Name: name}.isNamedAs)
}

func (g *grid) bandsInUse() (order []int) {
	for _, name := range g.config.BandOrder {
		order = append(order, g.bandNamed(name))
	}
	for i := 0; i < len(g.bands) && len(g.config.BandOrder) == 0; i++ {
		order = append(order, i)
	}
	return order
}

// bandAt takes a slot beyond the axis for one of the nearest band.
func (g *grid) bandAt(slot int) (i int) {
	for i < len(g.bands)-1 && slot >= g.bands[i].End {
		i++
	}
	return i
}

// Bands yields each band and its slots. A network that names none has one, with no name.
func (v *View) Bands() iter.Seq2[NamedBand, Block] {
	return func(yield func(NamedBand, Block) bool) {
		for i := 0; i < len(v.bands) && yield(v.bands[i].NamedBand, v.bands[i].Block); {
			i++
		}
	}
}

// BandAt returns the band that a slot lies in, and the block of all that band's slots.
func (v *View) BandAt(slot int) (NamedBand, Block) {
	if !v.isMade() {
		return NamedBand{}, Block{}
	}
	b := &v.bands[v.bandAt(slot)]
	return b.NamedBand, b.Block
}

// BandUsage is [View.Usage] within one of [Config].Bands, by its place there.
func (v *View) BandUsage(band int) Usage {
	if uint(band) >= uint(len(v.config.Bands)) {
		return Usage{}
	}
	return v.bandUsage[band]
}
