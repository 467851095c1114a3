package spectrum

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/topology"
)

// Check verifies every invariant. It enters the reservations, outages and
// lightpaths into an empty network, with all checks, and compares the two. An
// error means a bug in this package, or a data race.
func (v *View) Check() error {
	lightpaths := slices.Collect(v.Lightpaths())
	twin, err := rebuild(v.topo, v.config, v.reservations, v.linksDown(), lightpaths)
	switch {
	case err != nil:
	case !slices.Equal(twin.free, v.free):
		err = errors.New("the free slots are not those that lightpaths and reservations leave")
	case !slices.Equal(twin.busy, v.busy) || twin.usage != v.usage || twin.outages != v.outages:
		err = errors.New("the counts of slots in use are wrong")
	case !slices.Equal(twin.converters, v.converters):
		err = errors.New("the counts of converters in use are wrong")
	case len(lightpaths) != v.lightpaths.count || twin.lightpaths.lastID > v.lightpaths.lastID,
		slices.ContainsFunc(lightpaths, func(lp Lightpath) bool { return v.lightpaths.get(lp.ID) == nil }):
		err = errors.New("the index of lightpaths is wrong")
	}
	if err != nil {
		return fmt.Errorf("spectrum: inconsistent state: %w", err)
	}
	return nil
}

// rebuild returns the network that has this state, if it is a sound one.
func rebuild(t *topology.Topology, c Config, reserved []Reservation, down []topology.LinkID, lightpaths []Lightpath) (*Network, error) {
	n, err := NewNetwork(t, c)
	if err != nil {
		return nil, err
	}
	for _, r := range reserved {
		if err := n.Reserve(r); err != nil {
			return nil, err
		}
	}
	for _, l := range down {
		if _, err := n.TakeOutOfService(l); err != nil {
			return nil, err
		}
	}
	for _, lp := range lightpaths {
		if err := n.reenter(lp); err != nil {
			return nil, fmt.Errorf("lightpath %d: %w", lp.ID, err)
		}
	}
	return n, nil
}

// reenter sets up lp as it is, ID and converted hops included.
func (v *View) reenter(lp Lightpath) error {
	if lp.ID <= v.lightpaths.lastID {
		return errors.New("its ID is repeated or out of order")
	}
	if _, _, err := v.checkShape(lp.Request, lp.Assignment, lp.Mode.Name); err != nil {
		return err
	}
	if !v.hasMode(lp) {
		return fmt.Errorf("mode %q of %d slots does not carry it", lp.Mode.Name, lp.Mode.Slots)
	}
	if err := v.checkConversion(lp); err != nil {
		return err
	}
	for hop := range lp.Path.Hops() {
		if err := v.checkFree(lp.Path, hop, hop+1, lp.Cores, lp.BlockAt(hop)); err != nil {
			return err
		}
	}
	v.lightpaths.lastID = lp.ID - 1
	entered := v.lightpaths.add()
	*entered = lp
	v.book(entered, hold)
	return nil
}

// hasMode reports whether lp, whose shape is sound, is carried by its own mode.
func (v *View) hasMode(lp Lightpath) bool {
	reaches := lp.Mode.ReachKm == 0 || lp.Mode.ReachKm >= lp.Path.SpanKm()
	return reaches && v.BlockFor(lp.Block.Start, lp.SignalSlots()) == lp.Block &&
		slices.Contains(slices.Collect(v.AllModes(lp.Request)), lp.Mode)
}

func (v *View) checkConversion(lp Lightpath) error {
	c, hops := lp.conversion, lp.Path.Hops()
	if c == nil {
		return nil
	}
	if v.config.Conversion == NoConversion || len(c.blocks) != hops || len(c.holds) != hops+1 {
		return errors.New("its converted hops do not suit the network or the path")
	}
	for node, held := range c.holds {
		// Before the first hop and after the last, BlockAt is the transceivers' block.
		b := lp.BlockAt(node)
		switch {
		case !v.inGrid(lp.Cores, b) || v.BlockFor(b.Start, lp.SignalSlots()) != b:
			return fmt.Errorf("converted block %v is outside the band or of the wrong width", b)
		case b != lp.BlockAt(node-1) && !held:
			return errors.New("it changes block at a node where it holds no converter")
		case held && v.config.Conversion != UnlimitedConversion && v.converters[v.pool(lp.Path, node)] >= v.config.Converters:
			return errors.New("it holds more converters than exist")
		}
	}
	return nil
}
