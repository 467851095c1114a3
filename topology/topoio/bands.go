package topoio

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

const maxBands = 8 // as in package spectrum

// draftBand is a band of a Flex Net Sim file.
type draftBand struct {
	name string
	// slots has the slots of each core, for each of the draft's links that has the band.
	slots map[int32][]int
}

// readSlotsByBand reads the slots of the link that was added last, as in {"C": 344, "L": 480}.
func (d *draft) readSlotsByBand(slots *tree.Value) error {
	link := int32(len(d.links) - 1)
	for _, v := range slots.Children {
		band, err := d.bandNamed(v)
		if err != nil {
			return err
		}
		if band.slots[link] != nil {
			return textfile.Errorf(v.Line, "the link has band %s twice", textfile.Quote(v.Key))
		}
		if n, _, err := v.Number(); err == nil && n == 0 {
			continue // the link lacks this band
		}
		byCore, err := d.readSlotsByCore(v)
		if err != nil {
			return err
		}
		band.slots[link] = byCore
		d.links[link].slots = byCore
	}
	if d.links[link].slots == nil {
		return textfile.Errorf(slots.Line, "the link has no slots in any band")
	}
	return nil
}

// bandNamed returns the band that the key of v names, and adds it if it is new.
func (d *draft) bandNamed(v *tree.Value) (draftBand, error) {
	name := strings.TrimSpace(v.Key)
	i := d.indexOfBand(name)
	switch {
	case i >= 0:
		return d.bands[i], nil
	case len(d.bands) == maxBands:
		return draftBand{}, textfile.Errorf(v.Line, "bands exceed the limit of %d", maxBands)
	case name == "":
		return draftBand{}, textfile.Errorf(v.Line, "a band has no name")
	}
	band := draftBand{name: name, slots: map[int32][]int{}}
	d.bands = append(d.bands, band)
	return band, checkNameSize(v.Line, name)
}

func (d *draft) indexOfBand(name string) int {
	return slices.IndexFunc(d.bands, func(b draftBand) bool { return strings.EqualFold(b.name, name) })
}

// settleBands drops the bands that no link has. Slots that name no band go to the file's only band,
// or else to C.
func (d *draft) settleBands() error {
	d.bands = slices.DeleteFunc(d.bands, func(b draftBand) bool { return len(b.slots) == 0 })
	if len(d.bands) == 0 {
		return nil
	}
	hasOneBand := len(d.bands) == 1
	usual := 0
	if !hasOneBand {
		usual = d.indexOfBand("C")
	}
	for i, l := range d.links {
		link := int32(i)
		namesBand := slices.ContainsFunc(d.bands, func(b draftBand) bool { return b.slots[link] != nil })
		switch {
		case namesBand && hasOneBand && len(l.slots) > 1:
			// In Flex Net Sim a lone band stands for one core, so its list is by mode.
			d.warnOnce(severalModes)
			d.links[i].slots = l.slots[:1]
			d.bands[0].slots[link] = l.slots[:1]
		case namesBand || l.slots == nil:
			continue
		case usual < 0:
			return textfile.Errorf(l.line, "the link's slots name no band, and the file has several, none of them C")
		default:
			d.bands[usual].slots[link] = l.slots
			if !hasOneBand {
				d.warnf("line %d: the link's slots name no band, and are taken for C", l.line)
			}
		}
	}
	return nil
}

// setBands sets the slots of each band. With several bands, their sum replaces what setGrid has set.
func (f *File) setBands(fibers []arc, links []draftLink, bands []draftBand) {
	sum := gridSize{}
	for i, b := range bands {
		var fewest gridSize
		for _, cores := range b.slots {
			fewest.lowerTo(cores)
		}
		f.Bands = append(f.Bands, b.name)
		f.BandSlots = append(f.BandSlots, b.slotsByLink(fibers, links, fewest))
		sum.slots += fewest.slots
		if i == 0 || fewest.cores < sum.cores {
			sum.cores = fewest.cores
		}
	}
	if len(bands) > 1 {
		f.Slots, f.Cores = sum.slots, sum.cores
		f.LinkSlots = nil
	}
}

// slotsByLink returns the band's slots on each link of the topology. A link that names no slots at
// all gets the fewest of the others.
func (b draftBand) slotsByLink(fibers []arc, links []draftLink, fewest gridSize) [][]int {
	usual := slices.Repeat([]int{fewest.slots}, fewest.cores)
	byLink := make([][]int, 0, 2*len(fibers))
	for _, a := range fibers {
		for _, l := range [...]int32{a.link, a.reverse} {
			if links[l].slots == nil {
				byLink = append(byLink, usual)
			} else {
				byLink = append(byLink, b.slots[l])
			}
		}
	}
	return byLink
}
