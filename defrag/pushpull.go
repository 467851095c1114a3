package defrag

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/bits-and-blooms/bitset"

	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// PushPullOptions adjusts the push-pull defragmenters.
type PushPullOptions struct {
	// MaxDelaySlots is the furthest that any lightpath may slide. The default is no cap.
	MaxDelaySlots int
	// StepLimit is the most partial paths that one path search may extend. Beyond it
	// the request is blocked with [spectrum.SearchLimit]. The default is 1,000,000.
	StepLimit int
}

// PushPullWM returns the heuristic of Wang and Mukherjee, "Provisioning in elastic
// optical networks with non-disruptive defragmentation", as Coudert et al. describe
// it. On each of the router's paths it tries only the decision positions, and it
// takes the least delay of those. Without a cap on the delay it frees a path
// whenever that can be done, but its delay may not be the least. Ties go to the
// earlier path, the lower start, then the lower core.
func PushPullWM(o PushPullOptions) Defragmenter {
	return &pushPull{options: o, locate: (*pushPull).onCandidates}
}

// PushPullShortest returns the first exact algorithm of Coudert et al. (section 3):
// the shortest path by km, of all paths that the router allows and not only those it
// gave, that can be freed; and the least delay on it (Algorithm 1).
//
// As printed, Algorithm 1 tests whether a decision position can be freed but not
// the positions derived from it, and so may choose one that cannot. Each is tested
// here. The paper has one width for a request; here each mode is searched within
// its reach.
func PushPullShortest(o PushPullOptions) Defragmenter {
	return &pushPull{options: o, exact: true, locate: (*pushPull).onShortest}
}

// PushPullMinDelay returns the second exact algorithm of Coudert et al. (section 4):
// the least delay over all paths and positions, and then the shortest such path.
//
// Algorithm 2 runs a bottleneck search for each position. This gives the same
// answer faster by bisecting on the delay, and searching all positions at once as
// bits of a word.
func PushPullMinDelay(o PushPullOptions) Defragmenter {
	return &pushPull{options: o, exact: true, locate: (*pushPull).withLeastDelay}
}

type pushPull struct {
	options PushPullOptions
	exact   bool
	locate  func(*pushPull, spectrum.Request, []topology.Path) (position, error)

	positions
	pathSearch
	referee
	tried    []position
	maxDelay int // of the search under way
	starts   spectrum.Mask
	moves    []spectrum.Move
	pushed   bitset.BitSet // the items that may have to slide, so that the others are not looked at
}

// Validate reports what would keep the defragmenter from working.
func (d *pushPull) Validate(*spectrum.View) error {
	if d.options.MaxDelaySlots < 0 {
		return fmt.Errorf("defrag: the cap on the delay is %d, which is negative", d.options.MaxDelaySlots)
	}
	return search.CheckStepLimit("defrag", d.options.StepLimit)
}

func (d *pushPull) MakeRoom(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Plan, error) {
	if err := cmp.Or(v.CheckRequest(r), d.Validate(v)); err != nil {
		return spectrum.Plan{}, err
	}
	d.read(v)

	d.watch(v)
	d.maxDelay = d.mostDelay()
	at, err := d.locate(d, r, paths)
	if err == nil {
		if plan := d.planFor(r, at); d.accepts(plan) {
			return plan, nil
		}
	}
	if err == nil || d.bounds.MaxCores > 1 {
		if plan, ok := d.widely(r, paths); ok {
			return plan, nil
		}
	}
	return spectrum.Plan{}, cmp.Or(err, error(spectrum.NoSpectrum))
}

func (d *pushPull) mostDelay() int { return min(cmp.Or(d.options.MaxDelaySlots, d.band), d.band) }

func (d *pushPull) planFor(r spectrum.Request, at position) spectrum.Plan {
	return spectrum.Plan{Moves: d.free(at), Request: r, Assignment: spectrum.Assignment{Path: at.path, Cores: at.cores, Block: at.footprint.Block(at.start)}}
}

// onPath returns the best position on p in any mode and on any core.
func (d *pushPull) onPath(r spectrum.Request, p topology.Path) position {
	best := nowhere()
	for mode := range d.v.Modes(r, p) {
		f := d.v.Footprint(r, mode)
		for core := range f.Cores.All() {
			at := d.best(p, spectrum.Core(core), &f, d.exact)
			if at.delay < best.delay || at.delay == best.delay && at.footprint == best.footprint && at.start < best.start {
				best = at
			}
		}
	}
	return best
}

func (d *pushPull) onCandidates(r spectrum.Request, paths []topology.Path) (position, error) {
	paths, err := d.orShortest(d.v, r, paths, d.options.StepLimit)
	best := nowhere()
	for _, p := range paths {
		if !d.v.Permits(r, p) {
			continue
		}
		if at := d.onPath(r, p); at.delay < best.delay {
			best = at
		}
	}
	if err == nil && best.delay > d.maxDelay {
		err = spectrum.NoSpectrum
	}
	return best, err
}

func (d *pushPull) onShortest(r spectrum.Request, paths []topology.Path) (position, error) {
	if !d.onlyListed() {
		d.begin(d.v, r, d.options.StepLimit)
	}
	return d.withinMaxDelay(r, paths)
}

func (d *pushPull) withinMaxDelay(r spectrum.Request, paths []topology.Path) (position, error) {
	if d.onlyListed() {
		return d.onShortestListed(r, paths)
	}
	p, err := d.shortest(d)
	if err != nil {
		return position{}, err
	}
	return d.onPath(r, p), nil
}

func (d *pushPull) onShortestListed(r spectrum.Request, paths []topology.Path) (position, error) {
	best, err := nowhere(), error(spectrum.NoSpectrum)
	for _, p := range paths {
		if !d.v.Permits(r, p) || err == nil && p.Km() >= best.path.Km() {
			continue
		}
		if at := d.onPath(r, p); at.delay <= d.maxDelay {
			best, err = at, nil
		}
	}
	return best, err
}

func (d *pushPull) withLeastDelay(r spectrum.Request, paths []topology.Path) (position, error) {
	best, err := d.onShortest(r, paths)
	for least := 0; err == nil && least < best.delay; {
		d.maxDelay = (least + best.delay - 1) / 2
		var at position
		if at, err = d.withinMaxDelay(r, paths); err == nil {
			best = at
		} else if errors.Is(err, spectrum.NoSpectrum) {
			least, err = d.maxDelay+1, nil
		}
	}
	return best, err
}

// FillColors gives a link the starts that can be freed on it within maxDelay: those
// that each of its items can get wholly below or wholly above. By the paper's Lemmas
// 1 and 5, a start that can be freed on each link of a path can be freed on all.
func (d *pushPull) FillColors(dst []uint64, mode int, l topology.LinkID) {
	f, size, furthest := &d.seeker.Footprints[mode], words.For(d.v.Slots()), d.grid.Floor(d.maxDelay)
	clear(dst)
	for core := range f.Cores.All() {
		permitted(&d.starts, d.v, f, core)
		for _, it := range d.itemsOn(d.laneOf(l, core)) {
			lowestEnd, highestStart := max(it.lowest, it.start-furthest)+it.width, min(it.highest, it.start+furthest)
			d.starts.Remove(spectrum.Block{Start: highestStart - f.Width + 1, End: lowestEnd})
		}
		copy(dst[core*size:], d.starts.Words())
	}
}

// permitted sets dst to the starts that a footprint would have if every slot were free.
func permitted(dst *spectrum.Mask, v *spectrum.View, f *spectrum.Footprint, core int) {
	dst.Reset(v.Slots())
	dst.Add(spectrum.Block{End: v.Slots()})
	f.KeepStarts(dst, core)
}
