package formatio

import (
	"cmp"
	"regexp"

	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/internal/tree"
	"github.com/flexgrid-go/eon/spectrum"
)

var bandSuffix = regexp.MustCompile(`-([OESCLU])$`)

// readFlexNetSim keeps each rate's modulations in the file's order, which is the
// order of preference.
func readFlexNetSim(text string) (File, error) {
	root, err := tree.ParseJSON(text)
	if err != nil {
		return File{}, err
	}
	f, band := File{IncludesGuard: true}, ""
	for _, rate := range root.Items() {
		gbps, _, err := (&tree.Value{Key: "bit rate", Text: rate.Key, Line: rate.Line}).Number()
		if err := cmp.Or(err, checkPositive(rate.Line, "bit rate", gbps)); err != nil {
			return File{}, err
		}
		before := len(f.LineRates)
		for _, m := range modulations(rate) {
			suffix := bandSuffix.FindString(m.Key)
			if band = cmp.Or(band, suffix); suffix != "" && suffix != band || m.Get("slots") == nil && len(m.Children) > 0 && m.Children[0].Children != nil {
				return File{}, textfile.Errorf(m.Line, "the file has several bands (at %s), and only one band is modeled", textfile.Quote(m.Key))
			}
			slots, _, errSlots := m.Get("slots").Number()
			reach, _, errReach := m.Get("reach").Number()
			if err := cmp.Or(errSlots, errReach, checkSlots(m.Line, slots), checkPositive(m.Line, "reach", reach)); err != nil {
				return File{}, err
			}
			f.LineRates = append(f.LineRates, spectrum.LineRate{Name: m.Key, Gbps: gbps, Slots: int(slots), ReachKm: reach})
		}
		if len(f.LineRates) == before {
			return File{}, textfile.Errorf(rate.Line, "bit rate %g has no modulation", gbps)
		}
	}
	return f, nil
}

// modulations flattens a list of objects that hold one or several each.
func modulations(rate *tree.Value) (all []*tree.Value) {
	for _, item := range rate.Items() {
		if item.Key != "" {
			all = append(all, item)
		} else {
			all = append(all, item.Children...)
		}
	}
	return all
}
