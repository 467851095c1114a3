package spectrum

import (
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/flexgrid-go/eon/topology"
)

// Assignment is a proposal for carrying a request: the same block on each of the
// cores, on every link of the path. The network derives the mode: the best one
// that reaches along the path and whose block this is. On M cores, a mode of q
// slots has ceil(q/M) signal slots on each.
type Assignment struct {
	Path  topology.Path
	Cores CoreSet
	Block Block
}

// LightpathID names a lightpath. IDs rise from 1 and are never used again, but for those of a transaction that is taken back.
type LightpathID uint64

// Lightpath is a connection that the network carries. It is a copy: it does not
// follow later moves, and changing it changes nothing.
type Lightpath struct {
	ID      LightpathID
	Request Request
	// Assignment has the block at the transceivers. After conversion some hops
	// have another: see [Lightpath.BlockAt].
	Assignment
	Mode Mode
	// Pinned lightpaths are never moved.
	Pinned bool
	// Part is its place among the lightpaths of its [Service], from 0. With protection, the
	// even ones are the first leg.
	Part int32 `json:",omitzero"`
	// Conversions holds its converted hops, if any.
	Conversions Conversions `json:",omitzero"`
}

// Conversions is what [Lightpath.BlockAt] reads, in a form that never changes.
type Conversions struct{ c *conversion }

type storedConversions struct {
	HopBlocks  []Block
	Converters []bool
}

func (c Conversions) stored() (s storedConversions) {
	if c.c != nil {
		s = storedConversions{c.c.blocks, c.c.holds}
	}
	return s
}

// Equal reports whether c and o have the same blocks and converters.
func (c Conversions) Equal(o Conversions) bool { return reflect.DeepEqual(c.stored(), o.stored()) }

// MarshalJSON writes the block of each hop, and whether each node holds a converter.
func (c Conversions) MarshalJSON() ([]byte, error) { return json.Marshal(c.stored()) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (c *Conversions) UnmarshalJSON(data []byte) error {
	var s storedConversions
	err := unmarshalStrictly(data, &s)
	if *c = (Conversions{}); len(s.HopBlocks)+len(s.Converters) > 0 {
		c.c = &conversion{s.HopBlocks, s.Converters}
	}
	return err
}

// conversion is never changed once a lightpath points to it.
type conversion struct {
	blocks []Block // by hop
	holds  []bool  // a converter, by node along the path
}

// SignalSlots returns the signal slots on each core: the block less its guard and
// any padding.
func (lp Lightpath) SignalSlots() int { return perCore(lp.Mode.Slots, lp.Cores) }

// Signal returns the slots of the signal alone. [View.Channel] gives their channel.
func (lp Lightpath) Signal() Block { return Block{lp.Block.Start, lp.Block.Start + lp.SignalSlots()} }

func perCore(slots int, cores CoreSet) int {
	if cores&(cores-1) == 0 {
		return slots
	}
	return (slots + cores.Count() - 1) / cores.Count()
}

// Converted reports whether a stretch of lp has been moved by conversion.
func (lp Lightpath) Converted() bool { return lp.Conversions.c != nil }

// BlockAt returns the block on a hop, counted from 0.
func (lp Lightpath) BlockAt(hop int) Block {
	if c := lp.Conversions.c; c != nil && uint(hop) < uint(len(c.blocks)) {
		return c.blocks[hop]
	}
	return lp.Block
}

// String gives the ID, path, mode, block and, unless it is core 0 alone, the cores.
func (lp Lightpath) String() string {
	text := fmt.Sprintf("#%d %v", lp.ID, lp.Path)
	if lp.Mode.Name != "" {
		text += " " + lp.Mode.Name
	}
	text += fmt.Sprintf(" slots %v", lp.Block)
	if lp.Cores != Core(0) {
		text += fmt.Sprintf(" cores %v", lp.Cores)
	}
	if lp.Converted() {
		text += fmt.Sprintf(" converted to %v", lp.Conversions.c.blocks)
	}
	return text
}
