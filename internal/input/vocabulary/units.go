package vocabulary

import (
	"slices"
	"strconv"
	"strings"
)

// Quantity is what a column measures, and so which units its heading or its cells may name.
type Quantity int

// The quantities, each with the unit that it is read in.
const (
	Plain       Quantity = iota // a name or a count
	Length                      // km
	Rate                        // Gb/s
	RatePerSlot                 // Gb/s a slot
	Frequency                   // GHz
	Time                        // seconds
	Decibels                    // dB
	OSNR                        // dB in 0.1 nm
	SymbolRate                  // GBd
	Dispersion                  // ps/nm
)

// unitTable has the units of one quantity.
type unitTable struct {
	// factors converts from each folded unit to the one that the quantity is read in.
	factors map[string]float64
	// shorten, if set, turns other spellings into those of factors.
	shorten *strings.Replacer
	// choices lists the units for a message.
	choices string
}

var units = [...]unitTable{
	Length: {
		factors: map[string]float64{"km": 1, "kms": 1, "m": 1e-3, "mi": 1.609344},
		shorten: strings.NewReplacer("kilo", "k", "meters", "m", "metres", "m", "meter", "m", "metre", "m", "miles", "mi", "mile", "mi"),
		choices: "km, m or mi",
	},
	Rate: {
		factors: map[string]float64{"bps": 1e-9, "kbps": 1e-6, "mbps": 1e-3, "gbps": 1, "g": 1, "tbps": 1e3},
		shorten: strings.NewReplacer("bitpers", "bps", "bitss", "bps", "bitps", "bps", "bits", "bps", "bit", "bps", "bs", "bps"),
		choices: "Mb/s, Gb/s or Tb/s",
	},
	RatePerSlot: {choices: "Gb/s a slot"},
	Frequency: {
		factors: map[string]float64{"hz": 1e-9, "mhz": 1e-3, "ghz": 1, "thz": 1e3},
		choices: "MHz, GHz or THz",
	},
	Time: {
		factors: map[string]float64{
			"us": 1e-6, "ms": 1e-3, "s": 1, "sec": 1, "seconds": 1, "min": 60, "minutes": 60, "h": 3600, "hours": 3600, "d": 86400, "days": 86400,
		},
		choices: "ms, s, min, h or d",
	},
	Decibels:   {factors: map[string]float64{"db": 1}, choices: "dB"},
	OSNR:       {factors: map[string]float64{"db": 1, "db01nm": 1, "dbin01nm": 1, "01nm": 1, "01nmdb": 1}, choices: "dB in 0.1 nm"},
	Dispersion: {factors: map[string]float64{"psnm": 1, "pspernm": 1, "nsnm": 1e3, "nspernm": 1e3}, choices: "ps/nm or ns/nm"},
	SymbolRate: {
		factors: map[string]float64{"gbd": 1, "gbaud": 1, "ghz": 1, "mbd": 1e-3, "mbaud": 1e-3, "bd": 1e-9, "baud": 1e-9, "hz": 1e-9},
		choices: "Bd, MBd or GBd",
	},
}

// Factor returns what converts a value in a unit to the unit that the quantity is read in. It
// reports whether the quantity has that unit, which must have been through [Fold].
func (q Quantity) Factor(unit string) (factor float64, known bool) {
	unit = strings.TrimPrefix(unit, "in")
	if q == RatePerSlot {
		rate, isPerSlot := strings.CutSuffix(unit, "slot")
		factor, known = Rate.Factor(strings.TrimSuffix(rate, "per"))
		return factor, known && isPerSlot
	}
	if shorten := units[q].shorten; shorten != nil {
		unit = shorten.Replace(unit)
	}
	factor, known = units[q].factors[unit]
	return factor, known
}

// isPhysicalUnit reports whether a folded text is beyond doubt a unit of length, rate or frequency.
func isPhysicalUnit(text string) bool {
	return len(text) > 1 && slices.ContainsFunc([]Quantity{Length, Rate, Frequency}, func(q Quantity) bool {
		_, known := q.Factor(text)
		return known
	})
}

// Units lists the quantity's usual units, for a message.
func (q Quantity) Units() string { return units[q].choices }

// Scale multiplies a value by the factor of its unit. It rounds to twelve digits, so that 1.1 Tb/s
// is exactly 1100 Gb/s.
func Scale(x, factor float64) float64 {
	if factor == 1 {
		return x
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x*factor, 'g', 12, 64), 64) // it has just been formatted
	return x
}

// ratioWords show that a heading which ends in a unit is of a ratio, as in "loss (dB/km)".
var ratioWords = []string{"per", "d", "db", "ps", "cost", "price", "loss"}

// endingUnit returns the unit of the quantity that a heading ends in, or "".
func (q Quantity) endingUnit(heading string) string {
	words := Words(heading)
	if slices.ContainsFunc(words, func(w string) bool { return slices.Contains(ratioWords, w) }) {
		return ""
	}
	const mostWords = 3 // as in "in Gb/s"
	for n := min(len(words), mostWords); n > 0; n-- {
		unit := strings.Join(words[len(words)-n:], "")
		isLoneLetter := len(unit) == 1 && n == len(words)
		isDenominator := n == 1 && q == Length && strings.Contains(heading, "/")
		if _, known := q.Factor(unit); known && !isLoneLetter && !isDenominator {
			return unit
		}
	}
	return ""
}
