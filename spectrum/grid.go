package spectrum

import (
	"iter"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum/internal/crosstalk"
	"github.com/flexgrid-go/eon/spectrum/internal/modes"
	"github.com/flexgrid-go/eon/spectrum/internal/slots"
	"github.com/flexgrid-go/eon/topology"
)

// grid is all that follows from a topology and a config. It never changes, so clones of a network
// share its storage.
type grid struct {
	topo   *topology.Topology
	config Config // with its defaults filled in
	layout slots.Layout
	modes  modes.Table

	allCores     CoreSet
	bands        []placedBand
	widestBand   int           // in slots
	missingSlots []Reservation // what Config.Ranges leave out, each on the first link of its row

	startStep, widthStep int
	startsOnStep         []uint64 // the multiples of startStep, or nil if that is 1
	waivesTopGuard       bool     // the config asks for it, and the steps allow it

	adjacentCores []uint64 // by core
	// crosstalk is NoCrosstalk if nothing couples, whatever the config says. Then the two fields after
	// it are nil.
	crosstalk             Crosstalk
	coupling              *crosstalk.Coupling
	modesWithoutCrosstalk *modes.Table

	// These tell the usual kinds of grid, for which there are quicker ways.
	//
	// isFlexible means that a block is just its signal and guard band, and may start at any slot.
	// isBasic means that the grid is flexible, and has neither named bands nor crosstalk.
	// widestPlainSignal is 0 unless the grid is flexible and waives no guard band. Then any free run of
	// a block's width will do, and this is the widest signal.
	isFlexible, isBasic bool
	widestPlainSignal   int

	// modesMayLookAlike means that a lightpath may keep a mode although a better one of the same name
	// and width would do in its place. Only the Index tells those two apart.
	modesMayLookAlike bool

	// These two work their result out on the first call.
	emptyNetwork func() *View
	fingerprint  func() string
}

func newGrid(t *topology.Topology, c Config) (grid, error) {
	if err := c.validate(t.NumLinks()); err != nil {
		return grid{}, err
	}
	if err := c.validateImpairments(t); err != nil {
		return grid{}, err
	}
	g := grid{
		topo:      t,
		config:    c,
		layout:    slots.PerLink(t.NumLinks(), c.Cores, c.Slots),
		allCores:  ^CoreSet(0) >> (MaxCores - c.Cores),
		startStep: max(c.StartStep, 1),
		widthStep: max(c.WidthStep, 1),
	}
	if c.Directions == Shared {
		g.layout = slots.PerFiber(t.NumLinks(), c.Cores, c.Slots)
	}
	g.waivesTopGuard = c.WaiveTopGuard && g.startStep%g.widthStep == 0 && c.Slots%g.widthStep == 0
	if g.startStep > 1 {
		g.startsOnStep = make([]uint64, words.For(c.Slots))
		for slot := 0; slot < c.Slots; slot += g.startStep {
			words.Set(g.startsOnStep, slot, slot+1)
		}
	}
	g.findMissingSlots()
	g.numberBands()
	g.findCoupling()

	g.isFlexible = g.startStep == 1 && g.widthStep == 1 && len(g.bands) == 1
	g.isBasic = g.isFlexible && len(c.Bands) == 0 && g.crosstalk == NoCrosstalk
	if g.isFlexible && !g.waivesTopGuard {
		g.widestPlainSignal = c.Slots - c.Guard
	}
	g.modesMayLookAlike = g.crosstalk == Precise || len(c.transceivers()) > 0
	if err := g.buildModes(); err != nil {
		return grid{}, err
	}
	return g, nil
}

// findMissingSlots lists the slots that the config's ranges leave out. A row lacks every slot that
// one of its links lacks.
func (g *grid) findMissingSlots() {
	if len(g.config.Ranges) == 0 {
		return
	}
	rangesByLink := make([][]LinkRange, g.topo.NumLinks())
	for _, r := range g.config.Ranges {
		rangesByLink[r.Link] = append(rangesByLink[r.Link], r)
	}
	var missingInRow, missingOnLink Mask
	for row := range g.layout.Rows() {
		firstLink, endLink := g.layout.FirstLink(row), g.layout.FirstLink(row+1)
		for core := range g.config.Cores {
			missingInRow.Reset(g.config.Slots)
			for _, ranges := range rangesByLink[firstLink:endLink] {
				if len(ranges) > 0 {
					g.slotsOutside(&missingOnLink, ranges, core)
					missingInRow.Union(&missingOnLink)
				}
			}
			for run := range missingInRow.Runs() {
				g.missingSlots = append(g.missingSlots, Reservation{Link: firstLink, Cores: Core(core), Block: run})
			}
		}
	}
}

// slotsOutside sets dst to the slots of a core that lie in none of the ranges.
func (g *grid) slotsOutside(dst *Mask, ranges []LinkRange, core int) {
	dst.Reset(g.config.Slots)
	dst.Add(Block{0, g.config.Slots})
	for _, r := range ranges {
		if r.Cores == 0 || r.Cores.Has(core) {
			dst.Remove(r.Block)
		}
	}
}

func (g *grid) hasCore(core int) bool { return uint(core) < uint(g.config.Cores) }

// inGrid reports whether the cores and the block exist, and neither is empty.
func (g *grid) inGrid(cores CoreSet, b Block) bool {
	return cores != 0 && cores&^g.allCores == 0 && 0 <= b.Start && b.Start < b.End && b.End <= g.config.Slots
}

// linkName names a link by its nodes, as in "Paris-Lyon".
func (g *grid) linkName(id topology.LinkID) string {
	l := g.topo.Link(id)
	return g.topo.Node(l.From).Name + "-" + g.topo.Node(l.To).Name
}

// Row returns the row of a link, counted from 0. A row is one spectrum: that of a link or, with
// [Shared] directions, of a link and its reverse. So two links hold the same slots if and only if
// their rows are equal.
func (g *grid) Row(l topology.LinkID) int { return g.layout.Row(l) }

// NumRows returns the number of rows. See [View.Row].
func (v *View) NumRows() int { return v.layout.Rows() }

// Rows yields each row in turn, with one of its links. Use it to visit every spectrum exactly once,
// whatever the network's [Directions].
func (v *View) Rows() iter.Seq2[int, topology.LinkID] {
	return func(yield func(int, topology.LinkID) bool) {
		for row := range v.layout.Rows() {
			if !yield(row, v.layout.FirstLink(row)) {
				return
			}
		}
	}
}
