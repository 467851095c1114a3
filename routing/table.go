package routing

import (
	"sync"
	"sync/atomic"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

type pathFinder func(source, target topology.NodeID) ([]topology.Path, error)

// tableRouter finds a pair's paths when they are first needed and keeps them.
// Reading them takes no lock.
type tableRouter struct {
	// prepare returns the finder for v's topology and its links in service.
	prepare          func(v *spectrum.View) (pathFinder, error)
	intact, degraded atomic.Pointer[table]
}

// table holds the paths for one topology and one set of outages.
type table struct {
	topo *topology.Topology
	down []topology.LinkID
	rows []atomic.Pointer[row] // by source
	mu   sync.Mutex            // guards find
	find pathFinder
}

type row []atomic.Pointer[[]topology.Path] // by target

func (t *table) suits(v *spectrum.View) bool {
	if t == nil || t.topo != v.Topology() || len(t.down) != 2*v.Outages() {
		return false
	}
	for _, l := range t.down {
		if v.InService(l) {
			return false
		}
	}
	return true
}

func (r *tableRouter) tableFor(v *spectrum.View) (*table, error) {
	kept := &r.intact
	if v.Outages() > 0 {
		kept = &r.degraded
	}
	if t := kept.Load(); t.suits(v) {
		return t, nil
	}
	find, err := r.prepare(v)
	if err != nil {
		return nil, err
	}
	t := &table{topo: v.Topology(), rows: make([]atomic.Pointer[row], v.Topology().NumNodes()), find: find}
	for l := range topology.LinkID(t.topo.NumLinks()) {
		if !v.InService(l) {
			t.down = append(t.down, l)
		}
	}
	kept.Store(t)
	return t, nil
}

// Validate reports what would keep the router from working on v.
func (r *tableRouter) Validate(v *spectrum.View) error {
	_, err := r.tableFor(v)
	return err
}

func (r *tableRouter) Routes(v *spectrum.View, req spectrum.Request) ([]topology.Path, error) {
	t := r.intact.Load()
	if !t.suits(v) {
		var err error
		if t, err = r.tableFor(v); err != nil {
			return nil, err
		}
	}
	if !t.topo.HasNode(req.Source) || !t.topo.HasNode(req.Target) || req.Source == req.Target {
		return nil, v.CheckRequest(req)
	}
	if targets := t.rows[req.Source].Load(); targets != nil {
		if paths := (*targets)[req.Target].Load(); paths != nil {
			return *paths, nil
		}
	}
	return t.fill(req.Source, req.Target)
}

func (t *table) fill(source, target topology.NodeID) ([]topology.Path, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.rows[source].Load() == nil {
		targets := make(row, len(t.rows))
		t.rows[source].Store(&targets)
	}
	entry := &(*t.rows[source].Load())[target]
	if entry.Load() == nil {
		paths, err := t.find(source, target)
		if err != nil {
			return nil, err
		}
		paths = paths[:len(paths):len(paths)] // a caller's append must not write here
		entry.Store(&paths)
	}
	return *entry.Load(), nil
}
