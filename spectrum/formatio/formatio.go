// Package formatio reads the modulation formats or line rates of a network from a file.
//
// Call [ReadFile] or [Read], and put the Formats or LineRates of its result into a [spectrum.Config].
// docs/formats.md describes the files.
//
// An error gives the line and the cause. It begins with the file's name if the reader is an
// [os.File].
package formatio

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// Options adjusts [Read]. The zero Options is for slots of 12.5 GHz.
type Options struct {
	// SlotGHz is the width of the network's slots, in GHz. Read needs it to turn a spectral
	// efficiency into Gb/s per slot, and a channel width into a number of slots. The default is
	// 12.5.
	SlotGHz float64
	// Sheet names the sheet to read, if the file is a workbook. By default, a sheet is chosen by
	// its name and its headings.
	Sheet string
	// Columns, if set, says what the file's headings mean.
	Columns *topoio.Columns
}

func (o Options) choices() *vocabulary.Choices { return (*vocabulary.Choices)(o.Columns) }

// File is everything that a file of formats or line rates holds. Either Formats or LineRates is
// set.
type File struct {
	// Formats are the file's modulation formats, for the field of that name in a [spectrum.Config].
	Formats []spectrum.Format
	// LineRates are the file's line rates, for the field of that name in a [spectrum.Config].
	LineRates []spectrum.LineRate
	// IncludesGuard says that the widths in the file need no guard band added, so the config's
	// Guard should be 0. It is set for a file that gives the spacing of channels, and for a file of
	// Flex Net Sim, which adds no guard band to its slots.
	IncludesGuard bool
	// MarginDB is the system margin, in dB, that GNPy's equipment file gives as sys_margins. It is
	// 0 for other files.
	MarginDB float64
	// Bands lists the bands that a Flex Net Sim file names, in the order in which they first
	// appear. If the file names only one band, its line rates are not restricted to that band.
	Bands []string
	// Warnings describe what the reader left out, and what the file has that eon does not model.
	Warnings []string
}

func (f *File) warn(text string) {
	if !slices.Contains(f.Warnings, text) {
		f.Warnings = append(f.Warnings, text)
	}
}

// Read reads modulation formats or line rates. It recognizes three kinds of file from their
// content:
//
//   - a table with a header, as text or in an Excel workbook;
//   - the bit-rate JSON of Flex Net Sim;
//   - GNPy's equipment file, of which it reads the transceivers.
//
// It is an error if the file has no format or line rate.
func Read(r io.Reader, o Options) (File, error) {
	if o.SlotGHz < 0 || math.IsNaN(o.SlotGHz) || math.IsInf(o.SlotGHz, 0) {
		return File{}, fmt.Errorf("formatio: a slot of %g GHz is impossible", o.SlotGHz)
	}
	o.SlotGHz = cmp.Or(o.SlotGHz, 12.5)
	f, err := read(r, o)
	if err == nil && len(f.Formats)+len(f.LineRates) == 0 {
		err = errors.New("the file has no formats")
	}
	if err != nil {
		return File{}, textfile.Locate("formatio", r, err)
	}
	return f, nil
}

// ReadFile opens the file at a path and reads it as [Read] does. The path may name a sheet, as in
// equipment.xlsx#Modes.
func ReadFile(path string, o Options) (File, error) {
	file, sheet, err := textfile.Open(path, o.Sheet)
	if err != nil {
		return File{}, err
	}
	defer func() { _ = file.Close() }()
	o.Sheet = sheet
	return Read(file, o)
}

func read(r io.Reader, o Options) (File, error) {
	doc, err := textfile.Load(r)
	if err := cmp.Or(err, doc.CheckSheet(o.Sheet)); err != nil {
		return File{}, err
	}
	if tree.IsJSON(doc.Text) {
		return readJSON(doc.Text, o)
	}
	return readDocument(doc, o)
}

func readJSON(text string, o Options) (File, error) {
	root, err := tree.ParseJSON(text)
	if err != nil {
		return File{}, err
	}
	if equipment := gnpyfile.FindEquipment(root); equipment != nil {
		return readEquipment(equipment, o.SlotGHz)
	}
	return readFlexNetSim(root, o.choices())
}

func slotsIn(ghz, slotGHz float64) float64 { return math.Ceil(ghz / slotGHz * (1 - 1e-12)) }

func isPositive(x float64) bool { return x > 0 && !math.IsInf(x, 0) }

func isSlotCount(x float64) bool {
	return x >= 1 && x <= spectrum.MaxSlots*spectrum.MaxCores && x == math.Trunc(x)
}

func checkPositive(line int, what string, x float64) error {
	if !isPositive(x) {
		return textfile.Errorf(line, "%s is %g or missing, and must be positive", what, x)
	}
	return nil
}

func checkSlots(line int, x float64) error {
	if !isSlotCount(x) {
		return textfile.Errorf(line, "slots is %g or missing, and must be a positive whole number", x)
	}
	return nil
}
