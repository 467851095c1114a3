package vocabulary

// The meanings that say what a modulation format or a line rate carries, and how wide it is.
var (
	FormatName = define(definition{
		name:       "name",
		terms:      "name, format, modulation, modulation format, mod format, modulation level, mod, mf, mode, transponder, transceiver",
		qualifiers: "name type",
	})
	GbpsPerSlot = define(definition{
		name:       "gbps_per_slot",
		quantity:   Rate,
		terms:      "gbps slot, rate slot, capacity slot, rate subcarrier, capacity subcarrier",
		qualifiers: "per data bit",
	})
	// RateOfSlot is a rate whose unit says that it is that of one slot, as in "rate (Gb/s per slot)".
	RateOfSlot = define(definition{name: "gbps_per_slot", quantity: RatePerSlot, terms: lineRateTerms, needsUnit: true})
	LineRate   = define(definition{name: "gbps", quantity: Rate, terms: lineRateTerms, qualifiers: "net", byUnit: true})
	Efficiency = define(definition{name: "efficiency", terms: "spectral efficiency, efficiency, se, bit per symbol"})
	// Spacing includes the guard band, and Width does not.
	Spacing = define(definition{name: "spacing", quantity: Frequency, terms: "spacing, grid", qualifiers: "channel min", needsUnit: true})
	Width   = define(definition{name: "width", quantity: Frequency, terms: "width, bandwidth, spectrum", qualifiers: "channel signal slot slice", needsUnit: true})
)

const lineRateTerms = "gbps, rate, data rate, bit rate, line rate, capacity"

// The meanings that say where a format or a line rate may be used.
var (
	Reach = define(definition{
		name:       "reach",
		quantity:   Length,
		terms:      "reach, max length, max reach, transmission reach, optical reach, max distance, max km, distance, length, km",
		qualifiers: "max transmission transparent optical",
		byUnit:     true,
	})
	MinSNR = define(definition{
		name:       "min_snr",
		quantity:   Decibels,
		terms:      "min snr, required snr, snr threshold, min gsnr, required gsnr, gsnr threshold, snr, gsnr",
		qualifiers: thresholdWords,
	})
	MinOSNR = define(definition{
		name:       "min_osnr",
		quantity:   OSNR,
		terms:      "min osnr, required osnr, osnr threshold, osnr",
		qualifiers: thresholdWords,
	})
	BaudRate     = define(definition{name: "baud_rate", quantity: SymbolRate, terms: "baud rate, symbol rate, baud, gbaud, gbd"})
	MaxCrosstalk = define(definition{
		name:       "max_crosstalk",
		quantity:   Decibels,
		terms:      "max crosstalk, crosstalk threshold, inband crosstalk, crosstalk",
		qualifiers: "max threshold inter core",
	})
	MaxDispersion = define(definition{
		name:       "max_dispersion",
		quantity:   Dispersion,
		terms:      "max dispersion, max cd, dispersion tolerance, cd tolerance",
		qualifiers: "max chromatic residual",
	})
	Band = define(definition{name: "band", terms: "band", qualifiers: "name optical"})
)

const thresholdWords = "min required threshold"

var formatMeanings = []*Meaning{
	FormatName, GbpsPerSlot, RateOfSlot, LineRate, Efficiency, Spacing, Width,
	Reach, MinSNR, MinOSNR, BaudRate, MaxCrosstalk, MaxDispersion, Band,
}
