package spectrum

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/topology"
)

const newestSnapshotVersion = 3

// snapshot is the stored form of a network, which docs/formats.md describes. It has types of its
// own, so that a change of the API does not change the format.
type snapshot struct {
	Version int `json:"version"`
	storedTopology
	Config       Config              `json:"config"`
	Reservations []storedReservation `json:"reservations"`
	OutOfService []topology.LinkID   `json:"out_of_service"`
	Lightpaths   []storedLightpath   `json:"lightpaths"`
	LastID       LightpathID         `json:"last_id"`
	// BusySlots is redundant. It shows whether an entry above was lost.
	BusySlots int `json:"busy_slots"`
}

type storedTopology struct {
	Nodes        []string          `json:"nodes"`
	Regenerators []topology.NodeID `json:"regenerators"`
	Fibers       []storedFiber     `json:"fibers"`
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
	// Service is the ID of the lightpath's service, if that is not simply its own ID less its part.
	Service LightpathID `json:"service,omitzero"`
	// FailedEnds marks a failed lightpath. It has the source and the target, because the links of
	// the last path may have left the topology.
	FailedEnds []topology.NodeID `json:"dark,omitempty"`
	// A converted lightpath has a block for each hop, and holds converters at some of the nodes
	// along its path.
	HopBlocks  []Block `json:"hop_blocks,omitempty"`
	Converters []bool  `json:"converters,omitempty"`
}

type storedMode struct {
	Name    string  `json:"name,omitzero"`
	Slots   int     `json:"slots"`
	ReachKm float64 `json:"reach_km,omitzero"`
	// Index is there only if the rest would name another mode.
	Index int `json:"index,omitzero"`
}

// MarshalJSON returns a snapshot of the whole network, which [UnmarshalNetwork] reads. The snapshot
// has the lowest version of the format that can hold the state, so that older releases can read it
// where possible. The WriteSnapshot method of package eon's Controller stores this snapshot together
// with the state of the algorithms.
func (v *View) MarshalJSON() ([]byte, error) {
	if !v.isMade() {
		return nil, errNotMade
	}
	s := snapshot{
		Version:        stored.Version(v.config),
		storedTopology: storeTopology(v.topo),
		Config:         v.config,
		OutOfService:   v.linksDown(),
		LastID:         v.lightpaths.lastID,
		BusySlots:      v.free.TotalBusy(),
	}
	for _, r := range v.reservations {
		entry := storedReservation{Link: r.Link, Cores: slices.Collect(r.Cores.All()), Block: r.Block}
		s.Reservations = append(s.Reservations, entry)
	}
	for _, lp := range v.everyLightpath() {
		entry := storeLightpath(&lp, v.hasFailed(lp.ID))
		if r := v.rosterOf(lp.ID); r != nil {
			entry.Service = r.service
		}
		if !v.hasFailed(lp.ID) && v.needsModeIndex(lp) {
			entry.Mode.Index = lp.Mode.Index
			s.Version = max(s.Version, 3)
		}
		s.Lightpaths = append(s.Lightpaths, entry)
		s.Version = max(s.Version, v.versionFor(&lp))
	}
	return json.Marshal(s)
}

func storeTopology(t *topology.Topology) storedTopology {
	var s storedTopology
	for id, node := range t.Nodes() {
		s.Nodes = append(s.Nodes, node.Name)
		if node.Regenerator {
			s.Regenerators = append(s.Regenerators, topology.NodeID(id))
		}
	}
	for _, f := range t.Fibers() {
		s.Fibers = append(s.Fibers, storedFiber{A: f.A, B: f.B, Km: f.Km})
	}
	return s
}

func storeLightpath(lp *Lightpath, failed bool) storedLightpath {
	s := storedLightpath{
		ID:     lp.ID,
		Gbps:   lp.Request.Gbps,
		Slots:  lp.Request.Slots,
		Links:  slices.Collect(lp.Path.Links()),
		Cores:  slices.Collect(lp.Cores.All()),
		Block:  lp.Block,
		Mode:   storedMode{Name: lp.Mode.Name, Slots: lp.Mode.Slots, ReachKm: lp.Mode.ReachKm},
		Pinned: lp.Pinned,
		Rules:  lp.Request.Rules,
		Part:   lp.Part,
	}
	if failed {
		s.FailedEnds = []topology.NodeID{lp.Request.Source, lp.Request.Target}
	}
	if lp.Converted() {
		s.HopBlocks = lp.Conversions.hops.blocks
		s.Converters = lp.Conversions.hops.hasConverter
	}
	return s
}

// versionFor returns the lowest version of the format that can hold a lightpath.
func (v *View) versionFor(lp *Lightpath) int {
	if v.rosterOf(lp.ID) != nil {
		return 3
	}
	// In version 2, each carrier of the backup path has the rate of the working carrier before it.
	if lp.IsBackup() && v.liveOrFailed(lp.ID-1).Request.Gbps != lp.Request.Gbps {
		return 3
	}
	if !lp.Request.Rules.IsZero() {
		return max(2, stored.Version(lp.Request.Rules))
	}
	if v.hasFailed(lp.ID) {
		return 2
	}
	return 1
}

// rosters returns those of the services that the lightpaths name.
func (s *snapshot) rosters() (rosters []*roster) {
	byService := map[LightpathID]*roster{}
	for _, entry := range s.Lightpaths {
		if entry.Service == 0 {
			continue
		}
		r := byService[entry.Service]
		if r == nil {
			r = &roster{service: entry.Service}
			byService[entry.Service] = r
			rosters = append(rosters, r)
		}
		r.members = append(r.members, entry.ID)
	}
	return rosters
}

// UnmarshalNetwork returns the network whose snapshot [View.MarshalJSON] wrote, with the same
// lightpath IDs. It refuses a snapshot that is cut off or inconsistent, that has a newer version, or
// whose nodes, regenerators or fibers are not those of t.
func UnmarshalNetwork(data []byte, t *topology.Topology) (*Network, error) {
	s, err := decodeSnapshot(data)
	if err != nil {
		return nil, err
	}
	if t == nil {
		return nil, errNoTopology
	}
	if difference := s.differenceFrom(storeTopology(t)); difference != "" {
		return nil, errors.New("spectrum: the snapshot is for another topology: " + difference)
	}
	n, err := s.network(t)
	if err != nil {
		return nil, fmt.Errorf("spectrum: the snapshot is inconsistent: %w", err)
	}
	return n, nil
}

// StoredTopology returns the nodes, regenerators and fibers that a snapshot was taken on. If the
// topology has changed since, open the snapshot on the stored topology, and then migrate the network
// to the new one with [View.Onto].
func StoredTopology(data []byte) (*topology.Topology, error) {
	s, err := decodeSnapshot(data)
	if err != nil {
		return nil, err
	}
	nodes := make([]topology.Node, len(s.Nodes))
	for i, name := range s.Nodes {
		nodes[i].Name = name
	}
	fibers := make([]topology.Fiber, len(s.Fibers))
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
	// The version comes first, so that the keys of a newer one are not taken for damage.
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, fmt.Errorf("spectrum: the snapshot is cut off or damaged: %w", err)
	}
	if head.Version < 1 || head.Version > newestSnapshotVersion {
		return nil, fmt.Errorf("spectrum: the snapshot has version %d, and this release reads versions 1 to %d",
			head.Version, newestSnapshotVersion)
	}
	var s snapshot
	if err := stored.UnmarshalStrictly(data, &s); err != nil {
		return nil, fmt.Errorf("spectrum: the snapshot is damaged: %w", err)
	}
	return &s, nil
}

// differenceFrom describes the first difference between two topologies, or returns "".
func (s *storedTopology) differenceFrom(given storedTopology) string {
	if len(s.Nodes) != len(given.Nodes) || len(s.Fibers) != len(given.Fibers) {
		return fmt.Sprintf("it has %d nodes and %d fibers, not %d and %d",
			len(s.Nodes), len(s.Fibers), len(given.Nodes), len(given.Fibers))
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

// network builds the network of a snapshot, with every check.
func (s *snapshot) network(t *topology.Topology) (*Network, error) {
	c := contents{config: s.Config, linksDown: s.OutOfService, lastID: s.LastID, failed: map[LightpathID]bool{}}
	c.rosters = s.rosters()
	for _, r := range s.Reservations {
		cores := coreSetOf(r.Cores)
		if cores == 0 {
			return nil, fmt.Errorf("a reservation has cores %v", r.Cores)
		}
		c.reservations = append(c.reservations, Reservation{Link: r.Link, Cores: cores, Block: r.Block})
	}
	for _, entry := range s.Lightpaths {
		lp, err := entry.lightpath(t)
		if err != nil {
			return nil, fmt.Errorf("lightpath %d: %w", entry.ID, err)
		}
		c.lightpaths = append(c.lightpaths, lp)
		if entry.FailedEnds != nil {
			c.failed[lp.ID] = true
		}
	}

	n, err := rebuild(t, c)
	switch {
	case err != nil:
		return nil, err
	case s.Config.Slots == 0:
		return nil, errors.New("it has no config")
	case n.free.TotalBusy() != s.BusySlots:
		return nil, fmt.Errorf("it counts %d busy slots, but its entries hold %d", s.BusySlots, n.free.TotalBusy())
	}
	return n, nil
}

func (s *storedLightpath) lightpath(t *topology.Topology) (Lightpath, error) {
	path, err := t.Path(s.Links...)
	source, target := path.Source(), path.Target()
	if len(s.FailedEnds) == 2 {
		source, target = s.FailedEnds[0], s.FailedEnds[1] // a failed lightpath needs no path
	} else if err != nil {
		return Lightpath{}, err
	}
	return Lightpath{
		ID:          s.ID,
		Request:     Request{Source: source, Target: target, Gbps: s.Gbps, Slots: s.Slots, Rules: s.Rules},
		Assignment:  Assignment{Path: path, Cores: coreSetOf(s.Cores), Block: s.Block},
		Mode:        Mode{Name: s.Mode.Name, Slots: s.Mode.Slots, ReachKm: s.Mode.ReachKm, Index: s.Mode.Index},
		Pinned:      s.Pinned,
		Part:        s.Part,
		Conversions: newConversions(s.HopBlocks, s.Converters),
	}, nil
}
