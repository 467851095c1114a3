package alloc

import (
	"cmp"
	"slices"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Partition is a range of slots, on all links, that serves one class first.
type Partition struct {
	// Width is the class: the slots of its blocks, guard included.
	Width int            `json:"width"`
	Block spectrum.Block `json:"block"`
}

// Segmentation is an allocator of Wang et al., "A study on the Dynamic Routing and
// Spectrum Allocation in Elastic Optical Networks with Mixed Line Rates". It keeps
// blocks of different widths in different parts of the band, so that a released
// block leaves a gap that the next one fills exactly. Get one from
// [FixedSegmentation] or [AdaptiveSegmentation].
//
// On the first path with room, it takes the lowest start in the request's own
// partitions; failing that in the blank spectrum (adaptive only); failing that in
// the other classes' partitions, by rising width. Each step tries all cores. As in
// the paper, a block never straddles two classes' partitions unless FallBack is set,
// or the request has constraints, which may leave it no other place.
type Segmentation struct {
	fixed           *FixedOptions // nil if adaptive
	fallBack        bool
	returnOnRelease bool

	view    *spectrum.View
	err     error
	cores   []segments
	form    form
	scratch spectrum.Mask
}

// segments is the partition of one core.
type segments struct {
	classes []class // by rising width
	blank   spectrum.Mask
}

type class struct {
	width int
	slots spectrum.Mask
}

func (s *segments) find(width int) (int, bool) {
	return slices.BinarySearchFunc(s.classes, width, func(c class, width int) int { return cmp.Compare(c.width, width) })
}

// slotsOf returns a class's slots, and adds the class if it is new.
func (s *segments) slotsOf(width int) *spectrum.Mask {
	i, ok := s.find(width)
	if !ok {
		s.classes = slices.Insert(s.classes, i, class{width: width})
		s.classes[i].slots.Reset(s.blank.Len())
	}
	return &s.classes[i].slots
}

func newSegments(slots int, partitions []Partition) segments {
	var s segments
	s.blank.Reset(slots)
	s.blank.Add(spectrum.Block{End: slots})
	for _, p := range partitions {
		s.slotsOf(p.Width).Add(p.Block)
		s.blank.Remove(p.Block)
	}
	return s
}

// Validate partitions the band of v, or reports why it cannot. The Controller calls
// it. Another network than the last starts the partition afresh.
func (s *Segmentation) Validate(v *spectrum.View) error {
	if s.view == v {
		return s.err
	}
	var partitions []Partition
	if s.fixed != nil {
		partitions, s.err = s.fixed.partitions(v)
	}
	s.view, s.cores, s.form = v, nil, form{fit: s.place, maxPaths: 1}
	for range v.Cores() {
		s.cores = append(s.cores, newSegments(v.Slots(), partitions))
	}
	return s.err
}

// Allocate implements [Allocator].
func (s *Segmentation) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	if s.Validate(v) != nil {
		return spectrum.Assignment{}, false
	}
	return s.form.Allocate(v, r, paths)
}

// place is the Fit. Its cost is the step that found the start.
func (s *Segmentation) place(c *Candidate) (start int, cost float64, ok bool) {
	const ownStep, blankStep, fallBackStep = -2, -1, 2 * spectrum.MaxSlots
	core, free, f := &s.cores[c.Core], c.Free(), c.Footprint()
	own, hasOwn := core.find(f.Width)
	if hasOwn {
		if start, ok = s.firstWithin(&f, c, free, &core.classes[own].slots); ok {
			return start, ownStep, true
		}
	}
	if s.fixed == nil {
		if start, ok = s.firstWithin(&f, c, free, &core.blank); ok {
			return start, blankStep, true
		}
	}
	for i := range core.classes {
		if other := &core.classes[i]; other.width != f.Width {
			if start, ok = s.firstWithin(&f, c, free, &other.slots); ok {
				return start, float64(other.width), true
			}
		}
	}
	if s.fallBack || c.Request.Constrained() {
		start, ok = s.firstWithin(&f, c, free, free)
	}
	return start, fallBackStep, ok
}

func (s *Segmentation) firstWithin(f *spectrum.Footprint, c *Candidate, free, allowed *spectrum.Mask) (int, bool) {
	s.scratch.CopyFrom(free)
	s.scratch.Intersect(allowed)
	if !words.Any(s.scratch.Words()) {
		return 0, false
	}
	f.KeepStarts(&s.scratch, c.Core)
	f.KeepQuiet(&s.scratch, c.Path, c.Core)
	return s.scratch.Next(0)
}

// Partitions returns the present partition of a core, by rising slot. It is empty
// until the allocator is given to a Controller; call it within the Controller's Read.
func (s *Segmentation) Partitions(core int) []Partition {
	if core < 0 || core >= len(s.cores) {
		return nil
	}
	var all []Partition
	for _, c := range s.cores[core].classes {
		for run := range c.slots.Runs() {
			all = append(all, Partition{c.width, run})
		}
	}
	slices.SortFunc(all, func(a, b Partition) int { return a.Block.Start - b.Block.Start })
	return all
}
