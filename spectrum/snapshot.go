package spectrum

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/topology"
)

const newestSnapshotVersion = 2

// snapshot is the stored form of a network. docs/formats.md describes it. Its
// types are its own, so that the format does not follow a change of the API.
type snapshot struct {
	Version      int                 `json:"version"`
	Nodes        []string            `json:"nodes"`
	Regenerators []topology.NodeID   `json:"regenerators"`
	Fibers       []storedFiber       `json:"fibers"`
	Config       Config              `json:"config"`
	Reservations []storedReservation `json:"reservations"`
	OutOfService []topology.LinkID   `json:"out_of_service"`
	Lightpaths   []storedLightpath   `json:"lightpaths"`
	LastID       LightpathID         `json:"last_id"`
	// BusySlots is redundant, and shows if an entry above was lost.
	BusySlots int `json:"busy_slots"`
}

type storedFiber struct {
	A  topology.NodeID `json:"a"`
	B  topology.NodeID `json:"b"`
	Km float64         `json:"km"`
}

type storedReservation struct {
	Link  topology.LinkID `json:"link"`
	Cores []int           `json:"cores"`
	Block Block           `json:"block"`
}

type storedLightpath struct {
	ID     LightpathID       `json:"id"`
	Gbps   float64           `json:"gbps,omitzero"`
	Slots  int               `json:"slots,omitzero"`
	Links  []topology.LinkID `json:"links"`
	Cores  []int             `json:"cores"`
	Block  Block             `json:"block"`
	Mode   storedMode        `json:"mode"`
	Pinned bool              `json:"pinned,omitzero"`
	Rules  Rules             `json:"constraints,omitzero"`
	Part   int32             `json:"part,omitzero"`
	// Dark has the ends of a dark lightpath, whose last path may be gone.
	Dark []topology.NodeID `json:"dark,omitempty"`
	// A converted lightpath has a block for each hop, and holds converters at some
	// of the nodes along its path.
	HopBlocks  []Block `json:"hop_blocks,omitempty"`
	Converters []bool  `json:"converters,omitempty"`
}

type storedMode struct {
	Name    string  `json:"name,omitzero"`
	Slots   int     `json:"slots"`
	ReachKm float64 `json:"reach_km,omitzero"`
}

func describeTopology(t *topology.Topology) (s snapshot) {
	for id, n := range t.Nodes() {
		if s.Nodes = append(s.Nodes, n.Name); n.Regenerator {
			s.Regenerators = append(s.Regenerators, topology.NodeID(id))
		}
	}
	for _, f := range t.Fibers() {
		s.Fibers = append(s.Fibers, storedFiber{f.A, f.B, f.Km})
	}
	return s
}

func (v *View) busySlots() (sum int) {
	for _, n := range v.busy {
		sum += n
	}
	return sum
}

// MarshalJSON returns the whole state as versioned JSON, for [UnmarshalNetwork]. A
// Controller's WriteSnapshot holds this and the state of its algorithms. The version is
// the lowest that can hold the state, so that older releases read what they can.
func (v *View) MarshalJSON() ([]byte, error) {
	if !v.isMade() {
		return nil, errNotMade
	}
	s := describeTopology(v.topo)
	s.Version, s.Config, s.OutOfService = stored.Version(v.config), v.config, v.linksDown()
	s.LastID, s.BusySlots = v.lightpaths.lastID, v.busySlots()
	for _, r := range v.reservations {
		s.Reservations = append(s.Reservations, storedReservation{r.Link, slices.Collect(r.Cores.All()), r.Block})
	}
	for _, lp := range v.everyLightpath() {
		entry := storedLightpath{
			ID: lp.ID, Gbps: lp.Request.Gbps, Slots: lp.Request.Slots, Links: slices.Collect(lp.Path.Links()),
			Cores: slices.Collect(lp.Cores.All()), Block: lp.Block, Mode: storedMode{lp.Mode.Name, lp.Mode.Slots, lp.Mode.ReachKm}, Pinned: lp.Pinned,
			Rules: lp.Request.Rules, Part: lp.Part,
		}
		if v.dark[lp.ID] != nil {
			entry.Dark = []topology.NodeID{lp.Request.Source, lp.Request.Target}
		}
		if !lp.Request.Rules.IsZero() || entry.Dark != nil {
			s.Version = 2
		}
		if lp.Converted() {
			entry.HopBlocks, entry.Converters = lp.Conversions.c.blocks, lp.Conversions.c.holds
		}
		s.Lightpaths = append(s.Lightpaths, entry)
	}
	return json.Marshal(s)
}

// UnmarshalNetwork returns the network that [View.MarshalJSON] stored, with the same
// lightpath IDs. It refuses data that is cut off or inconsistent, is of a newer
// version, or is for other nodes, regenerators or fibers than those of t.
func UnmarshalNetwork(data []byte, t *topology.Topology) (*Network, error) {
	s, err := decodeSnapshot(data)
	if err != nil {
		return nil, err
	}
	if t == nil {
		return nil, errors.New("spectrum: no topology")
	}
	if difference := s.differenceFrom(describeTopology(t)); difference != "" {
		return nil, errors.New("spectrum: the snapshot is for another topology: " + difference)
	}
	n, err := s.restore(t)
	if err != nil {
		return nil, fmt.Errorf("spectrum: the snapshot is inconsistent: %w", err)
	}
	return n, nil
}

// StoredTopology returns the nodes, regenerators and fibers that [View.MarshalJSON] stored.
// With it, a snapshot can be opened and then carried [View.Onto] a topology that has changed.
func StoredTopology(data []byte) (*topology.Topology, error) {
	s, err := decodeSnapshot(data)
	if err != nil {
		return nil, err
	}
	nodes, fibers := make([]topology.Node, len(s.Nodes)), make([]topology.Fiber, len(s.Fibers))
	for i, name := range s.Nodes {
		nodes[i].Name = name
	}
	for i, f := range s.Fibers {
		fibers[i] = topology.Fiber{A: f.A, B: f.B, Km: f.Km}
	}
	t, err := topology.New(nodes, fibers)
	if err != nil {
		return nil, err
	}
	return t.WithRegenerators(s.Regenerators...)
}

func decodeSnapshot(data []byte) (*snapshot, error) {
	var s snapshot
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, fmt.Errorf("spectrum: the snapshot is cut off or damaged: %w", err)
	}
	if head.Version < 1 || head.Version > newestSnapshotVersion {
		return nil, fmt.Errorf("spectrum: the snapshot has version %d, and this release reads versions 1 to %d", head.Version, newestSnapshotVersion)
	}
	if err := unmarshalStrictly(data, &s); err != nil {
		return nil, fmt.Errorf("spectrum: the snapshot is damaged: %w", err)
	}
	return &s, nil
}

func unmarshalStrictly[T any](data []byte, dst *T) error {
	d := json.NewDecoder(bytes.NewReader(data))
	d.DisallowUnknownFields()
	return d.Decode(dst)
}

func (s *snapshot) differenceFrom(given snapshot) string {
	if len(s.Nodes) != len(given.Nodes) || len(s.Fibers) != len(given.Fibers) {
		return fmt.Sprintf("it has %d nodes and %d fibers, not %d and %d", len(s.Nodes), len(s.Fibers), len(given.Nodes), len(given.Fibers))
	}
	for i, name := range s.Nodes {
		if name != given.Nodes[i] {
			return fmt.Sprintf("its node %d is %q, not %q", i, name, given.Nodes[i])
		}
	}
	for i, f := range s.Fibers {
		if f != given.Fibers[i] {
			return fmt.Sprintf("its fiber %d is %+v, not %+v", i, f, given.Fibers[i])
		}
	}
	if !slices.Equal(s.Regenerators, given.Regenerators) {
		return "its regenerators are at other nodes"
	}
	return ""
}

func (s *snapshot) restore(t *topology.Topology) (*Network, error) {
	all := state{config: s.Config, down: s.OutOfService, lastID: s.LastID, dark: map[LightpathID]*Lightpath{}}
	for _, r := range s.Reservations {
		if all.reservations = append(all.reservations, Reservation{r.Link, coreSet(r.Cores), r.Block}); coreSet(r.Cores) == 0 {
			return nil, fmt.Errorf("a reservation has cores %v", r.Cores)
		}
	}
	for _, entry := range s.Lightpaths {
		lp, err := entry.lightpath(t)
		if err != nil {
			return nil, fmt.Errorf("lightpath %d: %w", entry.ID, err)
		}
		if all.lightpaths = append(all.lightpaths, lp); entry.Dark != nil {
			all.dark[lp.ID] = &lp
		}
	}
	n, err := rebuild(t, all)
	switch {
	case err != nil:
		return nil, err
	case s.Config.Slots == 0:
		return nil, errors.New("it has no config")
	case n.busySlots() != s.BusySlots:
		return nil, fmt.Errorf("it counts %d busy slots, but its entries hold %d", s.BusySlots, n.busySlots())
	}
	return n, nil
}

func (s storedLightpath) lightpath(t *topology.Topology) (Lightpath, error) {
	p, err := t.Path(s.Links...)
	lp := Lightpath{
		ID: s.ID, Request: Request{p.Source(), p.Target(), s.Gbps, s.Slots, s.Rules},
		Assignment: Assignment{p, coreSet(s.Cores), s.Block}, Mode: Mode{Name: s.Mode.Name, Slots: s.Mode.Slots, ReachKm: s.Mode.ReachKm}, Pinned: s.Pinned, Part: s.Part,
	}
	if len(s.HopBlocks)+len(s.Converters) > 0 {
		lp.Conversions.c = &conversion{s.HopBlocks, s.Converters}
	}
	if len(s.Dark) == 2 {
		lp.Request.Source, lp.Request.Target, err = s.Dark[0], s.Dark[1], nil
	}
	return lp, err
}

// coreSet returns the empty set if any core is impossible.
func coreSet(cores []int) (set CoreSet) {
	for _, c := range cores {
		if Core(c) == 0 {
			return 0
		}
		set |= Core(c)
	}
	return set
}
