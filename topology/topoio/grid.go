package topoio

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/internal/tree"
)

// readGrid reads a Flex Net Sim link's slots: a number, or a list by core and mode.
func (d *draft) readGrid(slots *tree.Value) (byCore []int, err error) {
	cores := slots.Items()
	if len(cores) > 1 && cores[0].Key != "" {
		return nil, textfile.Errorf(slots.Line, "the link has several bands (%s, %s), and only one band is modeled", cores[0].Key, cores[1].Key)
	}
	if len(cores) == 0 {
		cores = []*tree.Value{slots}
	}
	for _, core := range cores {
		if len(core.Children) > 1 {
			d.warnOnce("cores have several modes, which are not modeled: only the first counts")
		}
		for len(core.Children) > 0 {
			core = core.Children[0]
		}
		n, ok := textfile.Whole(core.String())
		if !ok || n < 1 {
			return nil, textfile.Errorf(core.Line, "slots %s is not a positive whole number", textfile.Quote(core.String()))
		}
		byCore = append(byCore, n)
	}
	return byCore, nil
}

// setGrid gives a link that names no slots the fewest of the others.
func (f *File) setGrid(fibers []arc) {
	var byLink [][]int
	for _, a := range fibers {
		byLink = append(byLink, a.slots, a.reverseSlots)
	}
	for _, cores := range byLink {
		for _, slots := range cores {
			f.Slots, f.Cores = min(cmp.Or(f.Slots, slots), slots), min(cmp.Or(f.Cores, len(cores)), len(cores))
		}
	}
	fewest := slices.Repeat([]int{f.Slots}, f.Cores)
	for l, cores := range byLink {
		if cores == nil {
			byLink[l] = fewest
		} else if !slices.Equal(cores, fewest) {
			f.LinkSlots = byLink
		}
	}
}
