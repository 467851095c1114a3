package formatio

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/spectrum"
)

const maxBands = 8 // as in package spectrum

var bandSuffix = regexp.MustCompile(`-[OESCLU]$`)

// entry is a modulation in one band, or in all if it names none.
type entry struct {
	*tree.Value
	name, band string
}

// readFlexNetSim keeps each rate's modulations and bands in the file's order, which is the
// order of preference.
func readFlexNetSim(root *tree.Value, choices *vocabulary.Choices) (f File, err error) {
	keys := vocabulary.NewKeys(choices, vocabulary.Slots, vocabulary.Reach)
	f.IncludesGuard = true
	if f.Bands, err = bandsOf(root); err != nil {
		return f, err
	}
	for _, rate := range root.Items() {
		gbps, _, err := (&tree.Value{Key: "bit rate", Text: rate.Key, Line: rate.Line}).Number()
		if err := cmp.Or(err, checkPositive(rate.Line, "bit rate", gbps)); err != nil {
			return f, err
		}
		before := len(f.LineRates)
		for _, e := range entries(rate) {
			if err := f.addEntry(gbps, e, keys); err != nil {
				return f, err
			}
		}
		if len(f.LineRates) == before {
			return f, textfile.Errorf(rate.Line, "bit rate %g has no modulation with slots and a reach", gbps)
		}
	}
	if unused := keys.UnusedWarning("key"); unused != "" {
		f.warn(unused)
	}
	return f, nil
}

func (f *File) addEntry(gbps float64, e entry, keys *vocabulary.Keys) error {
	header, err := keys.Match(e.Keys())
	if err != nil {
		return textfile.Errorf(e.Line, "%w", err)
	}
	slots, hasSlots, errSlots := e.Child(header.Column(vocabulary.Slots).Index).Number()
	reach, hasReach, errReach := e.Child(header.Column(vocabulary.Reach).Index).Number()
	reach = vocabulary.Scale(reach, header.Column(vocabulary.Reach).Factor)
	if err := cmp.Or(errSlots, errReach); err != nil {
		return err
	}
	rate := spectrum.LineRate{Name: e.name, Gbps: gbps, Slots: int(slots), ReachKm: reach}
	if len(f.Bands) > 1 {
		if hasSlots && hasReach && min(slots, reach) == 0 { // how a file says that a band lacks a modulation
			f.warn("entries with a reach or slots of 0 are left out")
			return nil
		} else if e.band != "" {
			rate.Name, rate.Band = strings.TrimSuffix(e.name, "-"+e.band), f.Bands[indexOfBand(f.Bands, e.band)]
		}
	}
	f.LineRates = append(f.LineRates, rate)
	return cmp.Or(checkSlots(e.Line, slots), checkPositive(e.Line, "reach", reach))
}

func bandsOf(root *tree.Value) (bands []string, err error) {
	for _, rate := range root.Items() {
		for _, e := range entries(rate) {
			if e.band == "" || indexOfBand(bands, e.band) >= 0 {
				continue
			}
			if bands = append(bands, e.band); len(bands) > maxBands {
				return nil, textfile.Errorf(e.Line, "bands exceed the limit of %d", maxBands)
			}
		}
	}
	return bands, nil
}

func indexOfBand(bands []string, name string) int {
	return slices.IndexFunc(bands, func(b string) bool { return strings.EqualFold(b, name) })
}

// entries finds the bands within a modulation, or at the end of its name.
func entries(rate *tree.Value) (all []entry) {
	for _, m := range members(rate) {
		bands := members(m)
		if m.Get("slots") != nil || len(bands) == 0 || len(bands[0].Children) == 0 {
			all = append(all, entry{m, m.Key, strings.TrimPrefix(bandSuffix.FindString(m.Key), "-")})
			continue
		}
		for _, b := range bands {
			all = append(all, entry{b, m.Key, strings.TrimSpace(b.Key)})
		}
	}
	return all
}

// members flattens a list of objects that hold one or several each.
func members(list *tree.Value) (all []*tree.Value) {
	for _, item := range list.Items() {
		if item.Key != "" {
			all = append(all, item)
		} else {
			all = append(all, item.Children...)
		}
	}
	return all
}
