package sdm

import (
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// ElbowRoom's constants, chosen on the scenario crosstalk-jpn12 only.
const (
	slotPrice    = 2e-5
	heightPrice  = 3.0
	typicalShare = 0.7 // of the widest block, from which on a run is worth its length
	// The share of a neighboring core's slots that counts as lost: beside a signal that bears
	// no more; or else at least, and more for each km beside it.
	shutShare, leastShare, sharePerKm = 0.8, 0.2, 3e-4
	elbowPaths                        = 4
)

// ElbowRoom returns eon's own allocator for fiber with [spectrum.Precise] crosstalk. Beside the
// room that a placement takes on its own core, it prices what it takes from the neighboring ones.
// So it may choose a wider format that bears more, to leave its neighbors usable. It keeps no
// state, and knows neither future requests nor holding times.
//
// The request's own path and those of the live lightpaths stand for those to come. A path's room R is the runs of slots
// that are open on all its links; a short run counts for little, and so does a core with many
// neighbors. A placement costs the rise in 1/(R+1), summed over the paths that it meets, and a
// little for its slots and their height. It scores both ends of each run of starts, in every mode
// and on each core of the first 4 paths with room.
func ElbowRoom() alloc.Allocator { return new(elbowRoom) }

type elbowRoom struct {
	survey
	starts spectrum.Mask
	best   spectrum.Assignment
	least  float64
}

func (e *elbowRoom) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	e.best, e.least = spectrum.Assignment{}, math.Inf(1)
	e.begin(v)
	for i, compared := 0, 0; i < len(paths) && compared < elbowPaths; i++ {
		surveyed := false
		for mode := range v.Modes(r, paths[i]) {
			f := v.Footprint(r, mode)
			for core := range f.Cores.All() {
				if f.Starts(&e.starts, paths[i], core); !words.Any(e.starts.Words()) {
					continue
				}
				if !surveyed {
					e.meet(r, paths[i], f.Width)
					surveyed, compared = true, compared+1
				}
				e.score(&f, paths[i], core)
			}
		}
	}
	return e.best, e.best.Cores != 0
}

func (e *elbowRoom) score(f *spectrum.Footprint, p topology.Path, core int) {
	starts := e.starts.Words()
	for i := range starts {
		for rest := words.Ends(starts, i); rest != 0; rest &= rest - 1 {
			start := i<<6 + bits.TrailingZeros64(rest)
			cost := float64(slotPrice * float64(p.Hops()*f.Width) * (1 + float64(heightPrice*float64(start)/float64(e.view.Slots()))))
			if cost >= e.least {
				return
			}
			if cost = e.addRoomLost(cost, f, core, start, f.SlackKm(p, core, start)); cost < e.least {
				e.best, e.least = spectrum.Assignment{Path: p, Cores: spectrum.Core(core), Block: f.Block(start)}, cost
			}
		}
	}
}

// addRoomLost stops once the placement cannot win.
func (e *elbowRoom) addRoomLost(cost float64, f *spectrum.Footprint, core, start int, slackKm float64) float64 {
	block, signal, neighbors := f.Block(start), spectrum.Block{Start: start, End: start + f.SignalSlots}, e.disturbed(core)
	for i := 0; i < len(e.met) && cost < e.least; i++ {
		m, beside := &e.met[i], 0.0
		for other := range neighbors.All() {
			beside += e.roomIn(m, other, signal)
		}
		share := shutShare
		if m.sharedKm <= slackKm {
			share = min(leastShare+float64(sharePerKm*m.sharedKm), shutShare)
		}
		lost := e.roomIn(m, core, block) + float64(share*beside)
		cost += 1/(max(m.room-lost, 0)+1) - 1/(m.room+1)
	}
	return cost
}
