package alloc

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

type storedLightpath struct {
	Links       []topology.LinkID `json:"links"`
	SignalSlots int               `json:"signal_slots"`
}

// StateName names the memory in a snapshot.
func (h *headroom) StateName() string { return "headroom" }

// MarshalState returns the remembered lightpaths, oldest first.
func (h *headroom) MarshalState() ([]byte, error) {
	stored := []storedLightpath{}
	for _, r := range slices.Concat(h.ring[h.next:], h.ring[:h.next]) {
		stored = append(stored, storedLightpath{slices.Collect(r.path.Links()), int(r.signalSlots)})
	}
	return json.Marshal(stored)
}

// UnmarshalState replaces the memory.
func (h *headroom) UnmarshalState(v *spectrum.View, data []byte) error {
	var stored []storedLightpath
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	if err := h.Validate(v); err != nil {
		return err
	}
	m := newMemory(v, headroomMemory)
	for _, s := range stored {
		p, err := v.Topology().Path(s.Links...)
		if err != nil {
			return err
		}
		if s.SignalSlots < 1 || s.SignalSlots > v.MaxSignalSlots() {
			return fmt.Errorf("alloc: a signal of %d slots does not fit the band", s.SignalSlots)
		}
		m.remember(p, s.SignalSlots)
	}
	h.memory = m
	return nil
}

// RelinkState forgets the lightpaths over a link that is gone, and renumbers the others.
func (h *headroom) RelinkState(data []byte, links []topology.LinkID) ([]byte, error) {
	var stored []storedLightpath
	if err := json.Unmarshal(data, &stored); err != nil {
		return nil, err
	}
	return json.Marshal(slices.DeleteFunc(stored, func(s storedLightpath) bool {
		for hop, l := range s.Links {
			if s.Links[hop] = -1; uint(l) < uint(len(links)) {
				s.Links[hop] = links[l]
			}
		}
		return slices.Contains(s.Links, -1)
	}))
}
