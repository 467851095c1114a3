package alloc

import (
	"encoding/json"
	"fmt"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// AdaptiveOptions adjusts [AdaptiveSegmentation].
type AdaptiveOptions struct {
	// ReturnOnRelease makes each slot blank again that, after a release, is free on
	// every link in service. The paper's prose does that; its Algorithm 3, which is the
	// default, does not.
	ReturnOnRelease bool
	// FallBack takes any free block when no single partition has one.
	FallBack bool
}

// AdaptiveSegmentation returns the allocator of Algorithm 3 of Wang et al. The band
// starts blank, and a class keeps the blank slots that its lightpaths take. Each
// core has its own partition. It learns of lightpaths from the Controller; without
// one, call [Segmentation.Provisioned] and [Segmentation.Released] yourself.
func AdaptiveSegmentation(o AdaptiveOptions) *Segmentation {
	return &Segmentation{fallBack: o.FallBack, returnOnRelease: o.ReturnOnRelease}
}

// Provisioned gives the blank slots of a new lightpath to its class.
func (s *Segmentation) Provisioned(v *spectrum.View, lp spectrum.Lightpath) {
	if s.fixed != nil || s.Validate(v) != nil {
		return
	}
	for i := range s.cores {
		core := &s.cores[i]
		if first, ok := core.blank.Next(lp.Block.Start); !ok || first >= lp.Block.End || !lp.Cores.Has(i) {
			continue
		}
		s.scratch.Reset(v.Slots())
		s.scratch.Add(lp.Block)
		s.scratch.Intersect(&core.blank)
		core.slotsOf(v.FootprintOf(lp).Width).Union(&s.scratch)
		core.blank.Remove(lp.Block)
	}
}

// Released makes slots blank again, if ReturnOnRelease is set.
func (s *Segmentation) Released(v *spectrum.View, lp spectrum.Lightpath) {
	if !s.returnOnRelease || s.Validate(v) != nil {
		return
	}
	for i := range s.cores {
		if !lp.Cores.Has(i) {
			continue
		}
		// The whole band is looked at, since moves leave slots behind unannounced.
		s.scratch.Reset(v.Slots())
		s.scratch.Add(spectrum.Block{End: v.Slots()})
		for w, unused := 0, s.scratch.Words(); w < len(unused); w++ {
			for l := topology.LinkID(0); unused[w] != 0 && v.Topology().HasLink(l); l++ {
				if v.InService(l) {
					unused[w] &= v.FreeWord(l, i, w)
				}
			}
		}
		core := &s.cores[i]
		core.blank.Union(&s.scratch)
		for c := range core.classes {
			core.classes[c].slots.Subtract(&s.scratch)
		}
	}
}

// StateName names the partition in a snapshot.
func (s *Segmentation) StateName() string {
	if s.fixed != nil {
		return "fixed-segmentation"
	}
	return "adaptive-segmentation"
}

// MarshalState returns the partitions of each core.
func (s *Segmentation) MarshalState() ([]byte, error) {
	byCore := make([][]Partition, len(s.cores))
	for core := range byCore {
		byCore[core] = s.Partitions(core)
	}
	return json.Marshal(byCore)
}

// UnmarshalState restores an adaptive partition. A fixed one follows its options.
func (s *Segmentation) UnmarshalState(v *spectrum.View, data []byte) error {
	if err := s.Validate(v); err != nil || s.fixed != nil {
		return err
	}
	var byCore [][]Partition
	if err := json.Unmarshal(data, &byCore); err != nil {
		return err
	}
	if len(byCore) != v.Cores() {
		return fmt.Errorf("alloc: partitions for %d cores, on a network of %d", len(byCore), v.Cores())
	}
	cores := make([]segments, len(byCore))
	for core, partitions := range byCore {
		if err := checkPartitions(partitions, v.Slots()); err != nil {
			return err
		}
		cores[core] = newSegments(v.Slots(), partitions)
	}
	s.cores = cores
	return nil
}

// RelinkState returns the state as it is, since all links share a partition.
func (s *Segmentation) RelinkState(data []byte, _ []topology.LinkID) ([]byte, error) {
	return data, nil
}
