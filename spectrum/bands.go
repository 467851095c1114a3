package spectrum

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/topology"
)

const maxBands = modes.MaxBands

// Where the bands lie by default.
const (
	usualUBandEndMHz   = 184_487_500
	usualCBandStartMHz = 191_562_500
	usualSBandStartMHz = 195_950_000
	usualEBandStartMHz = 205_350_000
	usualOBandStartMHz = 220_437_500
)

// NamedBand is one band of a multi-band network, such as the C band or the L band. The slots of all
// bands are numbered in one sequence, in the order of [Config].Bands, whatever their frequencies. No
// block lies in two bands, and no [Shift] crosses from one band to the next.
type NamedBand struct {
	Name string `json:"name"`
	// StartMHz is the lower edge of the band's first slot. For the names U, L, C, S, E and O, the
	// default is the band's usual place: the C band begins at 191.5625 THz, and the L band ends there.
	StartMHz int64 `json:"start_mhz,omitzero"`
	// Slots is the number of slots that the band has on a core.
	Slots int `json:"slots"`
}

// placedBand is a band and the numbers of its slots. A network that names no bands has one.
type placedBand struct {
	NamedBand
	Block
}

// bandNamed returns the index in c.Bands of the first band with that name, in either case, or -1.
func (c *Config) bandNamed(name string) int {
	return slices.IndexFunc(c.Bands, func(b NamedBand) bool { return strings.EqualFold(b.Name, name) })
}

func (c *Config) widthMHz(b NamedBand) int64 { return int64(b.Slots) * c.band().SlotMHz }

// placeBands fills in the frequencies that follow from the bands' names. It works outward from the C
// band. A band leaves its usual place only to make way for a wide band nearer to C.
func (c *Config) placeBands() {
	// A band that the config lacks is placed too, with no slots, and is then forgotten.
	named := func(name string) *NamedBand {
		if i := c.bandNamed(name); i >= 0 {
			return &c.Bands[i]
		}
		return &NamedBand{}
	}
	startAt := func(name string, mhz int64) (endMHz int64) {
		b := named(name)
		b.StartMHz = cmp.Or(b.StartMHz, mhz)
		return b.StartMHz + c.widthMHz(*b)
	}
	endAt := func(name string, mhz int64) (startMHz int64) {
		b := named(name)
		b.StartMHz = cmp.Or(b.StartMHz, mhz-c.widthMHz(*b))
		return b.StartMHz
	}
	endOfC := startAt("C", usualCBandStartMHz)
	endOfS := startAt("S", max(usualSBandStartMHz, endOfC))
	endOfE := startAt("E", max(usualEBandStartMHz, endOfS))
	startAt("O", max(usualOBandStartMHz, endOfE))

	startOfC := cmp.Or(named("C").StartMHz, usualCBandStartMHz)
	startOfL := endAt("L", min(maxMHz, startOfC))
	endAt("U", min(usualUBandEndMHz, startOfL))
}

// slotsOfBands returns the slots of all bands together. It clamps each band's number, which may not
// have been validated yet.
func (c *Config) slotsOfBands() int {
	sum := 0
	for _, b := range c.Bands {
		sum += min(max(b.Slots, 1), MaxSlots+1)
	}
	return sum
}

func (c *Config) validateBands() error {
	for i := range c.Bands {
		if err := c.validateBand(i); err != nil {
			return err
		}
	}
	for i, name := range c.BandOrder {
		if c.bandNamed(name) < 0 {
			return fmt.Errorf("the order of bands names %q, which the network does not have", name)
		}
		if slices.ContainsFunc(c.BandOrder[:i], func(earlier string) bool { return strings.EqualFold(earlier, name) }) {
			return fmt.Errorf("the order of bands names %q twice", name)
		}
	}
	switch {
	case len(c.Bands) == 0:
		return nil
	case c.Slots != c.slotsOfBands():
		return fmt.Errorf("slots is %d, but the bands have %d together: leave it out", c.Slots, c.slotsOfBands())
	case c.StartMHz != 0:
		return errors.New("with bands, each has its own start_mhz")
	case len(c.Bands) > 1 && c.WaiveTopGuard && c.Guard > 0:
		return errors.New("the top guard cannot be waived with several bands")
	}
	return nil
}

// validateBand checks band i by itself, and against the bands before it.
func (c *Config) validateBand(i int) error {
	b := c.Bands[i]
	isRepeated := c.bandNamed(b.Name) < i
	isLast := i == len(c.Bands)-1
	switch {
	case i == maxBands:
		return fmt.Errorf("%d bands exceed the limit of %d", len(c.Bands), maxBands)
	case b.Name == "" || b.Slots < 1 || b.Slots > MaxSlots:
		return fmt.Errorf("band %q needs a name, and between 1 and %d slots", b.Name, MaxSlots)
	case !utf8.ValidString(b.Name):
		return fmt.Errorf("the name %q of a band is not UTF-8", b.Name)
	case b.StartMHz == 0 && !isRepeated:
		return fmt.Errorf("band %q needs a start_mhz, as only U, L, C, S, E and O have a usual place", b.Name)
	case b.StartMHz != 0 && !onITUGrid(b.StartMHz):
		return fmt.Errorf("band %q is off the grid: its start, %d MHz, is not 193.1 THz plus a multiple of 6.25 GHz", b.Name, b.StartMHz)
	case !isLast && b.Slots%max(c.StartStep, 1) != 0:
		return fmt.Errorf("band %q has %d slots, which puts the next band off the step of %d", b.Name, b.Slots, c.StartStep)
	}
	for _, earlier := range c.Bands[:i] {
		if strings.EqualFold(b.Name, earlier.Name) {
			return fmt.Errorf("band %q is given twice", b.Name)
		}
		if b.StartMHz < earlier.StartMHz+c.widthMHz(earlier) && earlier.StartMHz < b.StartMHz+c.widthMHz(b) {
			return fmt.Errorf("bands %q and %q overlap", earlier.Name, b.Name)
		}
	}
	return nil
}

// WithBands is [Config.WithLinkSlots] for a multi-band network. byBandLinkAndCore has, for each of the
// named bands, the number of slots on each core of each link, as a topoio.File does. A link lacks a
// band in which it has no cores. The result is c with Bands, Cores and Ranges set to match.
func (c Config) WithBands(names []string, byBandLinkAndCore [][][]int) Config {
	c.Slots, c.Cores, c.StartMHz, c.Bands, c.Ranges = 0, 0, 0, nil, nil
	var ranges []LinkRange
	fullRanges := map[topology.LinkID]int{} // those that cover a whole band
	for i, name := range names {
		if i >= len(byBandLinkAndCore) {
			c.Bands = append(c.Bands, NamedBand{Name: name}) // with no slots, for NewNetwork to refuse
			continue
		}
		firstSlot := c.slotsOfBands()
		alone := c.WithLinkSlots(byBandLinkAndCore[i])
		c.Bands = append(c.Bands, NamedBand{Name: name, Slots: alone.Slots})
		c.Cores = max(c.Cores, alone.Cores)
		for id, byCore := range byBandLinkAndCore[i] {
			link := topology.LinkID(id)
			for core, slots := range byCore {
				ranges = append(ranges, LinkRange{Link: link, Cores: Core(core), Block: Block{firstSlot, firstSlot + slots}})
				if slots == alone.Slots {
					fullRanges[link]++
				}
			}
		}
	}
	c.Ranges = slices.Clone(slices.DeleteFunc(ranges, func(r LinkRange) bool {
		linkHasEverySlot := fullRanges[r.Link] == len(c.Bands)*c.Cores
		return linkHasEverySlot || r.Block.Width() == 0
	}))
	return c
}

// numberBands gives each band its slots.
func (g *grid) numberBands() {
	named := g.config.Bands
	if len(named) == 0 {
		named = []NamedBand{{StartMHz: g.config.band().StartMHz, Slots: g.config.Slots}}
	}
	firstSlot := 0
	for _, b := range named {
		g.bands = append(g.bands, placedBand{b, Block{firstSlot, firstSlot + b.Slots}})
		g.widestBand = max(g.widestBand, b.Slots)
		firstSlot += b.Slots
	}
}

// bandsInUse returns the indexes of the bands that lightpaths may use, in the order to try them.
func (g *grid) bandsInUse() []int {
	var order []int
	for _, name := range g.config.BandOrder {
		order = append(order, g.config.bandNamed(name))
	}
	if len(order) == 0 {
		for i := range g.bands {
			order = append(order, i)
		}
	}
	return order
}

// bandAt returns the index of the band that has a slot, or of the nearest band if none has it.
func (g *grid) bandAt(slot int) int {
	i := 0
	for i < len(g.bands)-1 && slot >= g.bands[i].End {
		i++
	}
	return i
}

// Bands yields each band and the block of all its slots. A network that names no bands has one band,
// with no name.
func (v *View) Bands() iter.Seq2[NamedBand, Block] {
	return func(yield func(NamedBand, Block) bool) {
		for i := range v.bands {
			if !yield(v.bands[i].NamedBand, v.bands[i].Block) {
				return
			}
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

// BandUsage returns the [View.Usage] of one band, given its index in [Config].Bands.
func (v *View) BandUsage(band int) Usage {
	if band < 0 || band >= len(v.config.Bands) {
		return Usage{}
	}
	return v.bandUsage[band]
}
