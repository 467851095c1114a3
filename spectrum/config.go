package spectrum

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Limits on a [Config]: the slots of a core, and the cores of a link.
const (
	MaxSlots = 1 << 16
	MaxCores = 64
)

const (
	defaultSlots = 320
	// maxGridSlots bounds links x cores x slots, so that a bit for each takes at most 256 MiB.
	maxGridSlots = 1<<31 - 1
)

// Config describes the frequency grid and the equipment of a network. The zero Config is one core of
// 320 slots, which both directions share, with no guard band and the [DefaultFormats].
type Config struct {
	// Slots is the number of frequency slots of a core. The default is 320.
	Slots int `json:"slots,omitzero"`
	// Cores is the number of cores of a link. The default is 1.
	Cores int `json:"cores,omitzero"`
	// Guard is the guard band: the number of empty slots that each lightpath holds on the high side
	// of its signal.
	Guard int `json:"guard"`
	// WaiveTopGuard lets a signal reach the last slot, by dropping the part of its guard band that
	// would lie beyond. With a WidthStep, it takes effect only if Slots and StartStep are multiples of
	// WidthStep, so that the shortened block is a multiple too.
	WaiveTopGuard bool `json:"waive_top_guard,omitzero"`
	// Directions says whether a link and its reverse hold the same slots.
	Directions Directions `json:"directions"`
	// Formats or LineRates turn a request's rate into slots. Give one of the two, or neither for the
	// DefaultFormats.
	Formats   []Format   `json:"formats,omitempty"`
	LineRates []LineRate `json:"line_rates,omitempty"`
	// Conversion is the kind of wavelength converters at the nodes. By default there are none.
	Conversion Conversion `json:"conversion,omitzero"`
	// Converters is the number of converters that a node has for each of its links, unless
	// conversion is unlimited. The default is 1.
	Converters int `json:"converters,omitzero"`

	// A block starts at a multiple of StartStep. Its width, guard band included, is rounded up to a
	// multiple of WidthStep. Both default to 1. For the 50 GHz fixed grid, both are 4. With slots of
	// 6.25 GHz, a WidthStep of 2 makes every block an ITU-T [Channel].
	StartStep int `json:"start_step,omitzero"`
	WidthStep int `json:"width_step,omitzero"`
	// StartMHz is the lower edge of slot 0, and SlotMHz is the width of a slot, as in a [Band]. With
	// slots of 6,250 MHz, the default formats carry half as much in a slot.
	StartMHz int64 `json:"start_mhz,omitzero"`
	SlotMHz  int64 `json:"slot_mhz,omitzero"`
	// Ranges describe links that lack some slots. A link that is named here has the slots of its
	// ranges and no others. With [Shared] directions, a fiber has only the slots that both its links
	// have.
	Ranges []LinkRange `json:"ranges,omitempty"`

	// Bands makes a multi-band network, and takes the place of Slots and StartMHz. To give a link
	// only some of the bands, use Ranges.
	Bands []NamedBand `json:"bands,omitempty"`
	// BandOrder names the bands to use, in the order in which to try them. The default is all bands,
	// in the order of Bands.
	BandOrder []string `json:"band_order,omitempty"`
	// FillBands tries every format in one band before it goes on to the next band. By default, the
	// best format is tried in every band before the next format.
	FillBands bool `json:"fill_bands,omitzero"`

	// Noise has a figure for every link, or is empty. Modes with an SNR threshold need it. If some
	// figures are for a class of signal, every link needs a figure for each of those modes.
	Noise []LinkNoise `json:"noise,omitempty"`
	// TerminalSNRdB is the noise of a transmitter and of adding and dropping its signal. It counts
	// once on each transparent segment. 0 means no such noise.
	TerminalSNRdB float64 `json:"terminal_snr_db,omitzero"`
	// MarginDB is how far a lightpath's SNR must lie above the threshold of its mode.
	MarginDB float64 `json:"margin_db,omitzero"`
	// LinkImpairments has an entry for every link, or is empty. NodeImpairments has one for each node
	// that impairs a signal. Dispersion, PMD and PDL count only if there are LinkImpairments.
	LinkImpairments []LinkImpairments `json:"link_impairments,omitempty"`
	NodeImpairments []NodeImpairments `json:"node_impairments,omitempty"`

	// Crosstalk says how to count inter-core crosstalk. By default it is ignored. If it counts, every
	// format or line rate needs a MaxCrosstalkDB. A request for slots tolerates any crosstalk.
	Crosstalk Crosstalk `json:"crosstalk,omitzero"`
	// CrosstalkAsNoise adds the crosstalk to the noise. Then every format or line rate needs a
	// MinSNRdB, and need not have a MaxCrosstalkDB.
	CrosstalkAsNoise bool `json:"crosstalk_as_noise,omitzero"`
	// CouplingPerKm is the crosstalk from one lit adjacent core over one kilometer, as a power ratio.
	// Give either this, or the Fiber that it follows from.
	CouplingPerKm float64        `json:"coupling_per_km,omitzero"`
	Fiber         MultiCoreFiber `json:"fiber,omitzero"`
	// CoreLayout lists, for each core, the cores that are adjacent to it. There are defaults for
	// three numbers of cores. Of 7, cores 1 to 6 form a ring around core 0. 12 cores form a ring. 19
	// cores lie in hexagonal rows of 3, 4, 5, 4 and 3.
	CoreLayout [][]int `json:"core_layout,omitempty"`
}

// LinkRange is a range of slots that a link has. See [Config].Ranges.
type LinkRange struct {
	Link topology.LinkID `json:"link"`
	// Cores are those that have the slots. The default is all cores.
	Cores CoreSet `json:"cores,omitzero"`
	Block Block   `json:"block"`
}

// WithLinkSlots returns a config for links that differ in their numbers of cores and slots.
// byLinkAndCore has the number of slots on each core of each link, as topoio.File.LinkSlots does.
// The result is c with Slots, Cores and Ranges set to match. On every link the slots begin at slot 0.
func (c Config) WithLinkSlots(byLinkAndCore [][]int) Config {
	c.Slots, c.Cores, c.Ranges = 0, 0, nil
	for _, byCore := range byLinkAndCore {
		c.Cores = max(c.Cores, len(byCore))
		for _, slots := range byCore {
			c.Slots = max(c.Slots, slots)
		}
	}
	for link, byCore := range byLinkAndCore {
		if len(byCore) == 0 || len(byCore) == c.Cores && slices.Min(byCore) == c.Slots {
			continue // a link with no ranges has every slot
		}
		for core, slots := range byCore {
			c.Ranges = append(c.Ranges, LinkRange{Link: topology.LinkID(link), Cores: Core(core), Block: Block{0, slots}})
		}
	}
	return c
}

// Directions says whether the two directions of a fiber have a spectrum each, or share one. The
// choice changes the blocking probability several times over, and papers differ in it.
type Directions int

const (
	// Shared makes every lightpath bidirectional: it holds its slots on the reverse links too.
	Shared Directions = iota
	// Separate makes every lightpath unidirectional: each direction has its own slots.
	Separate
)

func (Directions) names() []string { return []string{"shared", "separate"} }

// String returns "shared" or "separate".
func (d Directions) String() string { return nameOf(d) }

// MarshalText writes the name that String returns.
func (d Directions) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads a name that String returns.
func (d *Directions) UnmarshalText(text []byte) error { return parseName(d, "directions", text) }

// clone returns a copy of c that shares no storage with it.
func (c Config) clone() Config {
	c.Formats = slices.Clone(c.Formats)
	c.LineRates = slices.Clone(c.LineRates)
	for i := range c.LineRates {
		c.LineRates[i].Penalties = c.LineRates[i].Penalties.clone()
	}
	c.Ranges = slices.Clone(c.Ranges)
	c.Bands = slices.Clone(c.Bands)
	c.BandOrder = slices.Clone(c.BandOrder)
	c.Noise = slices.Clone(c.Noise)
	c.LinkImpairments = slices.Clone(c.LinkImpairments)
	c.NodeImpairments = slices.Clone(c.NodeImpairments)
	c.CoreLayout = slices.Clone(c.CoreLayout)
	for core := range c.CoreLayout {
		c.CoreLayout[core] = slices.Clone(c.CoreLayout[core])
	}
	return c
}

// withDefaults returns a clone of c in which the defaults are filled in.
func (c Config) withDefaults() Config {
	c = c.clone()
	c.placeBands()
	c.Slots = cmp.Or(c.Slots, c.slotsOfBands(), defaultSlots)
	c.Cores = cmp.Or(c.Cores, 1)
	if c.Conversion != NoConversion && c.Conversion != UnlimitedConversion {
		c.Converters = cmp.Or(c.Converters, 1)
	}
	if len(c.Formats) == 0 && len(c.LineRates) == 0 {
		c.Formats = DefaultFormats()
		if c.SlotMHz == narrowSlotMHz {
			for i := range c.Formats {
				c.Formats[i].GbpsPerSlot /= 2
			}
		}
	}
	return c
}

// validate checks a config whose defaults are filled in, for a topology with that many links. The
// formats and line rates are checked later, by buildModes.
func (c *Config) validate(links int) error {
	if err := c.validateBands(); err != nil {
		return err
	}
	if err := c.validateNoise(links); err != nil {
		return err
	}
	switch {
	case c.Slots < 1 || c.Slots > MaxSlots:
		return fmt.Errorf("slots is %d, not between 1 and %d", c.Slots, MaxSlots)
	case c.Cores < 1 || c.Cores > MaxCores:
		return fmt.Errorf("cores is %d, not between 1 and %d", c.Cores, MaxCores)
	case c.totalSlots(links) > maxGridSlots:
		return fmt.Errorf("%d links x %d cores x %d slots exceed the limit of %d", links, c.Cores, c.Slots, maxGridSlots)
	case c.Guard < 0 || c.Guard >= c.Slots:
		return fmt.Errorf("guard is %d, not between 0 and %d", c.Guard, c.Slots-1)
	case !isNamed(c.Directions):
		return fmt.Errorf("unknown directions %d", c.Directions)
	case !isNamed(c.Conversion):
		return fmt.Errorf("unknown conversion %d", c.Conversion)
	case c.Converters < 0:
		return fmt.Errorf("converters is %d, which is negative", c.Converters)
	case len(c.Formats) > 0 && len(c.LineRates) > 0:
		return errors.New("give formats or line rates, not both")
	case c.StartStep < 0 || c.StartStep > c.Slots:
		return fmt.Errorf("the step of starts is %d, not between 1 and %d", c.StartStep, c.Slots)
	case c.WidthStep < 0 || c.WidthStep > c.Slots:
		return fmt.Errorf("the step of widths is %d, not between 1 and %d", c.WidthStep, c.Slots)
	}
	for _, r := range c.Ranges {
		switch {
		case r.Link < 0 || int(r.Link) >= links:
			return fmt.Errorf("a range names the unknown link %d", r.Link)
		case r.Block.Start < 0 || r.Block.Start >= r.Block.End || r.Block.End > c.Slots:
			return fmt.Errorf("the range %v of link %d is empty or outside the band of %d slots", r.Block, r.Link, c.Slots)
		case bits.Len64(uint64(r.Cores)) > c.Cores:
			return fmt.Errorf("a range of link %d names cores %v, and a link has %d", r.Link, r.Cores, c.Cores)
		}
	}
	if err := c.band().validate(); err != nil {
		return err
	}
	return c.validateCrosstalk(links)
}

func (c *Config) totalSlots(links int) int64 { return int64(links) * int64(c.Cores) * int64(c.Slots) }

// isZeroOrPositive is isPositive for a figure that may be left out.
func isZeroOrPositive(x float64) bool { return x == 0 || isPositive(x) }

// isPositive reports whether x is above 0, and is neither infinite nor NaN.
func isPositive(x float64) bool { return x > 0 && x <= math.MaxFloat64 }
