package formatio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum"
)

const maxNameBytes = 1000

// readEquipment makes a line rate of each mode of each transceiver.
func readEquipment(root *tree.Value, slotGHz float64) (f File, err error) {
	f.IncludesGuard = true
	var notes linesystem.Notes
	uses := map[string]int{}
	for _, entry := range gnpyfile.Entries(root.Get("Transceiver")) {
		variety := entry.Get("type_variety").String()
		if len(variety) > maxNameBytes {
			return f, textfile.Errorf(entry.Line, "a name exceeds the limit of %d bytes", maxNameBytes)
		}
		trx := gnpyfile.NewObject(entry, variety, &notes)
		trx.Skip("type_variety")
		lowTHz, highTHz := readTuning(trx)
		for _, mode := range gnpyfile.Entries(trx.Get("mode")) {
			rate, err := readMode(mode, slotGHz)
			if err != nil {
				return f, err
			}
			rate.Name = strings.TrimSpace(variety + " " + cmp.Or(mode.Get("format").String(), fmt.Sprintf("%gG", rate.Gbps)))
			for uses[rate.Name]++; uses[rate.Name] > 1; uses[rate.Name]++ {
				rate.Name = fmt.Sprintf("%s (%d)", rate.Name, uses[rate.Name])
			}
			rate.Transceiver = variety
			rate.Transmitter = spectrum.Transmitter{LowTHz: lowTHz, HighTHz: highTHz}
			readDataSheet(gnpyfile.NewObject(mode, rate.Name, &notes), &rate)
			f.LineRates = append(f.LineRates, rate)
		}
		trx.NoteUnknownKeys()
	}
	f.Warnings = notes.Warnings()
	if len(f.LineRates) == 0 {
		return f, errors.New("this GNPy equipment has no Transceiver with a mode")
	}
	slices.SortStableFunc(f.LineRates, func(a, b spectrum.LineRate) int {
		return cmp.Or(cmp.Compare(a.Gbps, b.Gbps), cmp.Compare(a.Slots, b.Slots))
	})
	return f, f.readMargin(gnpyfile.DefaultEntry(root.Get("SI")))
}

// readTuning returns the range of a transceiver, or zeros if it gives none.
func readTuning(trx *gnpyfile.Object) (lowTHz, highTHz float64) {
	terahertz := gnpyfile.Unit{Factor: 1e-12, Low: 100, High: 1000}
	frequency := trx.Part("frequency")
	low, high := frequency.Number("min", terahertz), frequency.Number("max", terahertz)
	if low.Given && low.Value < high.Value {
		return low.Value, high.Value
	}
	if low.Given || high.Given {
		trx.Note("frequency gives no range from min to max, and is ignored")
	}
	return 0, 0
}

// readMode reads the figures that every mode must have.
func readMode(mode *tree.Value, slotGHz float64) (rate spectrum.LineRate, err error) {
	positive := func(key string, least float64, unit string) float64 {
		x, _, errNumber := mode.Get(key).Number()
		line := cmp.Or(mode.Get(key), mode).Line
		err = cmp.Or(err, errNumber, checkPositive(line, key, x))
		if err == nil && x < least {
			err = textfile.Errorf(line, "%s is only %g: give it in %s", key, x, unit)
		}
		return x
	}
	rate.Gbps = positive("bit_rate", 1e6, "bit/s") / 1e9
	slots := slotsIn(positive("min_spacing", 1e6, "Hz")/1e9, slotGHz)
	rate.Slots = int(slots)
	osnrDB := positive("OSNR", 0, "dB")
	rate.GBd = positive("baud_rate", 1e6, "Bd") / 1e9
	rate.MinSNRdB = snrOf(osnrDB, rate.GBd)
	return rate, cmp.Or(err, checkSlots(mode.Line, slots), checkConverted(mode.Line, rate.MinSNRdB))
}

// readDataSheet reads the rest of a mode: the noise of its transmitter, and its receiver's penalties.
func readDataSheet(mode *gnpyfile.Object, rate *spectrum.LineRate) {
	mode.Skip("format", "bit_rate", "min_spacing", "OSNR", "baud_rate")
	mode.Skip("roll_off", "cost") // neither has a part in GNPy's verdict
	rate.Transmitter.OSNRdB = mode.Number("tx_osnr", gnpyfile.Unit{Factor: 1, High: 1000}).Value
	rate.Penalties = readPenalties(mode)
	if mode.Number("equalization_offset_db", gnpyfile.Level).Value != 0 {
		mode.Note("a mode's offset of power is not modeled, so its SNR may be too good")
	}
	mode.NoteUnknownKeys()
}

// readMargin takes that of the default design load.
func (f *File) readMargin(load *tree.Value) (err error) {
	margin := load.Get("sys_margins")
	f.MarginDB, _, err = margin.Number()
	if f.MarginDB < 0 {
		return textfile.Errorf(margin.Line, "sys_margins, %g dB, is negative", f.MarginDB)
	}
	return err
}
