package routing

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// maxTableBytes bounds a table. The others are about what its parts take.
const (
	maxTableBytes  = 192 << 20
	maxDenseNodes  = 128
	bytesPerTarget = 8
	bytesPerPair   = 24
	bytesPerPath   = 136
	bytesPerHop    = 8
)

type pathFinder func(source, target topology.NodeID) ([]topology.Path, error)

// tableRouter finds a pair's paths when they are first needed and keeps them, as
// far as there is room. Reading them takes no lock.
type tableRouter struct {
	// prepare returns the costs and the finder for v's topology and its links in service.
	prepare          func(v *spectrum.View) (*table, error)
	k                int       // of KShortest, or 0 for a route table
	seekers          sync.Pool // of *search.Seeker, for requests with constraints
	intact, degraded atomic.Pointer[table]
}

// table holds the paths for one topology and one set of outages.
type table struct {
	topo *topology.Topology
	down []topology.LinkID
	rows []atomic.Pointer[row] // by source
	// dense repeats the rows of a small network in one array, which spares two loads in a row.
	dense row
	mu    sync.Mutex // guards find and the counts of bytes
	find  pathFinder
	costs []float64 // nil for a route table

	bytes, maxBytes int
	rowBytes        []int // by source
	nextDrop        int   // the source whose row goes next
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
	t, err := r.prepare(v)
	if err != nil {
		return nil, err
	}
	t.topo, t.rows = v.Topology(), make([]atomic.Pointer[row], v.Topology().NumNodes())
	t.maxBytes, t.rowBytes = maxTableBytes, make([]int, len(t.rows))
	if len(t.rows) <= maxDenseNodes {
		t.dense = make(row, len(t.rows)*len(t.rows))
	}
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
	if !req.Rules.IsZero() && req.Constrained() {
		return r.constrained(t, v, req)
	}
	if t.dense != nil {
		if paths := t.dense[int(req.Source)*len(t.rows)+int(req.Target)].Load(); paths != nil {
			return *paths, nil
		}
	} else if targets := t.rows[req.Source].Load(); targets != nil {
		if paths := (*targets)[req.Target].Load(); paths != nil {
			return *paths, nil
		}
	}
	return t.fill(req.Source, req.Target)
}

func (t *table) fill(source, target topology.NodeID) ([]topology.Path, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if targets := t.rows[source].Load(); targets != nil {
		if paths := (*targets)[target].Load(); paths != nil {
			return *paths, nil
		}
	}
	paths, err := t.find(source, target)
	if err != nil {
		return nil, err
	}
	paths = paths[:len(paths):len(paths)] // a caller's append must not write here
	t.keep(source, target, paths)
	return paths, nil
}

// keep stores a pair's paths, after dropping rows in turn until there is room. A
// reader may go on using a dropped row, as nothing writes to it again.
func (t *table) keep(source, target topology.NodeID, paths []topology.Path) {
	size := bytesPerPair
	for _, p := range paths {
		size += bytesPerPath + bytesPerHop*p.Hops()
	}
	for ; t.bytes > 0 && t.bytes+size > t.maxBytes; t.nextDrop = (t.nextDrop + 1) % len(t.rows) {
		t.rows[t.nextDrop].Store(nil)
		for i := 0; t.dense != nil && i < len(t.rows); i++ {
			t.dense[t.nextDrop*len(t.rows)+i].Store(nil)
		}
		t.bytes -= t.rowBytes[t.nextDrop]
		t.rowBytes[t.nextDrop] = 0
	}
	if t.rows[source].Load() == nil {
		targets := make(row, len(t.rows))
		t.rows[source].Store(&targets)
		size += bytesPerTarget * len(targets)
	}
	(*t.rows[source].Load())[target].Store(&paths)
	if t.dense != nil {
		t.dense[int(source)*len(t.rows)+int(target)].Store(&paths)
	}
	t.bytes += size
	t.rowBytes[source] += size
}

func (r *tableRouter) constrained(t *table, v *spectrum.View, req spectrum.Request) ([]topology.Path, error) {
	if err := v.CheckRequest(req); err != nil {
		return nil, err
	}
	if r.OnlyListed() {
		listed, err := t.fill(req.Source, req.Target)
		return slices.DeleteFunc(slices.Clone(listed), func(p topology.Path) bool { return !v.Permits(req, p) }), err
	}
	s, ok := r.seekers.Get().(*search.Seeker)
	if !ok {
		s = new(search.Seeker)
	}
	defer r.seekers.Put(s)
	if err := s.Begin(v, req, func(_ *spectrum.View, l topology.LinkID) float64 { return t.costs[l] }, 0); err != nil {
		return nil, inPackage(err)
	}
	return s.Servable(r.k)
}

func (r *tableRouter) Forbids(v *spectrum.View, l topology.LinkID) bool {
	t, err := r.tableFor(v)
	return err != nil || uint(l) < uint(len(t.costs)) && math.IsInf(t.costs[l], 1)
}

func (r *tableRouter) OnlyListed() bool { return r.k == 0 }

// LinkCosts lets a Controller rank disjoint pairs as this router ranks paths. They must not be changed.
func (r *tableRouter) LinkCosts(v *spectrum.View) []float64 {
	if t, err := r.tableFor(v); err == nil {
		return t.costs
	}
	return nil
}
