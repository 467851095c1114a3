package topoio

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

const severalModes = "cores have several modes, which are not modeled: only the first counts"

// gridSize describes a link whose cores all have the same number of slots.
type gridSize struct{ slots, cores int }

// setUsualGrid notes the slots and the cores that a simulator's file gives for all its links. Either
// may be nil. They are trimmed here, so that no link has to do it again.
func (d *draft) setUsualGrid(slots, cores *tree.Value) {
	if !slots.IsEmpty() {
		d.usualSlots = &tree.Value{Text: slots.String(), Line: slots.Line}
	}
	if cores != nil && cores.Text != "" {
		cores = &tree.Value{Text: cores.String(), Line: cores.Line}
	}
	d.usualCores = cores
}

// readLinkGrid gives its slots to the link that was added last. The slots are a number, a list by
// core, or Flex Net Sim's object by band. Either attribute may be nil.
func (d *draft) readLinkGrid(slots, cores *tree.Value) error {
	slots = cmp.Or(slots, d.usualSlots)
	if slots == nil {
		return nil
	}
	count, err := countCores(cmp.Or(cores, d.usualCores))
	if err != nil {
		return err
	}
	l := d.lastLink()
	switch {
	case len(slots.Children) == 0:
		l.slots, err = d.readEvenGrid(slots, count)
	case slots.Children[0].Key == "":
		l.slots, err = d.readSlotsByCore(slots)
	default:
		err = d.readSlotsByBand(slots)
	}
	if err == nil && cores != nil && count != len(l.slots) {
		d.warnf("line %d: %s is not used, since the link lists slots for %d core(s)", l.line, textfile.Quote(cores.Key), len(l.slots))
	}
	return err
}

// countCores reads a number of cores, or counts a list of them. A link has one if neither is given.
func countCores(cores *tree.Value) (int, error) {
	if cores == nil || cores.Text == "" {
		return max(len(cores.Items()), 1), nil
	}
	return countOf("cores", cores)
}

func countOf(what string, v *tree.Value) (int, error) {
	text := v.String()
	if len(text) <= maxCountBytes {
		if n, isWhole := textfile.Whole(text); isWhole && n > 0 {
			return n, nil
		}
	}
	return 0, textfile.Errorf(v.Line, notACount, what, textfile.Quote(text))
}

const notACount = "%v %s is not a positive whole number"

func (d *draft) readEvenGrid(slots *tree.Value, cores int) ([]int, error) {
	perCore, err := countOf("slots", slots)
	if err != nil {
		return nil, err
	}
	return d.evenGrid(gridSize{perCore, cores}, slots.Line)
}

// evenGrid returns the slots of each core. Links of the same size share the result, to save memory.
func (d *draft) evenGrid(size gridSize, line int) ([]int, error) {
	if size.cores > maxGridCores {
		return nil, textfile.Errorf(line, "%d cores exceed the limit of %d", size.cores, maxGridCores)
	}
	if d.grids[size] == nil {
		if len(d.grids) == maxGrids {
			return nil, textfile.Errorf(line, "the links' differing grids exceed the limit of %d", maxGrids)
		}
		d.grids[size] = slices.Repeat([]int{size.slots}, size.cores)
	}
	return d.grids[size], nil
}

// readSlotsByCore reads a number, or a list by core. In Flex Net Sim, each core is a list by mode.
func (d *draft) readSlotsByCore(slots *tree.Value) (byCore []int, err error) {
	cores := slots.Items()
	if len(cores) > 1 && cores[0].Key != "" {
		return nil, textfile.Errorf(slots.Line, "the slots of a band are a number, or a list by core")
	}
	if len(cores) == 0 {
		cores = []*tree.Value{slots}
	}
	for _, core := range cores {
		if len(core.Children) > 1 {
			d.warnOnce(severalModes)
		}
		for len(core.Children) > 0 {
			core = core.Children[0]
		}
		n, err := countOf("slots", core)
		if err != nil {
			return nil, err
		}
		byCore = append(byCore, n)
	}
	return byCore, nil
}

// lowerTo lowers the size to the fewest slots and cores of a link. The zero size has seen no link.
func (s *gridSize) lowerTo(slotsByCore []int) {
	if len(slotsByCore) == 0 {
		return
	}
	link := gridSize{slots: slices.Min(slotsByCore), cores: len(slotsByCore)}
	if *s == (gridSize{}) {
		*s = link
	}
	s.slots = min(s.slots, link.slots)
	s.cores = min(s.cores, link.cores)
}

// commonSlots returns the slots that are on both of two links, by core. Either may be nil, for a
// link that does not say.
func commonSlots(a, b []int) []int {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	common := make([]int, min(len(a), len(b)))
	for core := range common {
		common[core] = min(a[core], b[core])
	}
	return common
}

// setGrid sets the slots and the cores. A link that names no slots gets the fewest of the others.
func (f *File) setGrid(fibers []arc, links []draftLink) {
	if !slices.ContainsFunc(links, func(l draftLink) bool { return l.slots != nil }) {
		return
	}
	byLink := make([][]int, 0, 2*len(fibers))
	for _, a := range fibers {
		byLink = append(byLink, links[a.link].slots, links[a.reverse].slots)
	}
	var size gridSize
	for _, cores := range byLink {
		size.lowerTo(cores)
	}
	f.Slots, f.Cores = size.slots, size.cores

	fewest := slices.Repeat([]int{size.slots}, size.cores)
	for l, cores := range byLink {
		if cores == nil {
			byLink[l] = fewest
		} else if !slices.Equal(cores, fewest) {
			f.LinkSlots = byLink
		}
	}
}

// givesSlotsByDirection reports whether any slots in the file are those of one direction. They are
// in the simulators' files, which alone give the slots of all links at once.
func (d *draft) givesSlotsByDirection(fibers []arc) bool {
	return d.listing == eachDirection || d.usualSlots != nil || slices.ContainsFunc(fibers, arc.isListedBothWays)
}
