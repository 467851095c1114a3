// Package demandplan describes, for people to read, what strategies made of a demand list: the
// demands that were carried and blocked, the transceivers, and the spectrum in use. It reads the
// network as it is at the end, after all moves. Begin with [Write].
package demandplan

import (
	"fmt"
	"iter"
	"strings"

	"github.com/flexgrid-go/eon/spectrum"
)

// Plan is what one strategy made of a demand list.
type Plan struct {
	Strategy string
	// Reroutes says whether the strategy can move a lightpath to another route to make room.
	Reroutes bool
	// Demands are in the order of the list. They are ranged over several times.
	Demands iter.Seq[Demand]
	// View is the network after the last demand. No link may be out of service.
	View *spectrum.View
	// Groups, if there are any, split the demands by what GroupedBy names, such as "class".
	Groups    []Group
	GroupedBy string
}

// Demand is one request of the list, and what became of it.
type Demand struct {
	// Number is the demand's place in the list, from 1.
	Number  int64
	Request spectrum.Request
	// Reason says why the demand was blocked. It is 0 if the demand was carried.
	Reason spectrum.Reason
}

// Group counts the demands of one class or node pair.
type Group struct {
	Name             string
	Demands, Blocked int64
}

// total is the size of some demands. A demand is either in Gb/s or in slots, and a list may have
// both kinds.
type total struct {
	demands int
	gbps    float64
	slots   int64
}

func (t *total) add(r spectrum.Request) {
	t.demands++
	t.gbps += r.Gbps
	t.slots += int64(r.Slots)
}

// totals returns the size of the demands that were carried, and that of all the demands.
func (p Plan) totals() (carried, offered total) {
	for d := range p.Demands {
		offered.add(d.Request)
		if d.Reason == 0 {
			carried.add(d.Request)
		}
	}
	return carried, offered
}

// shareOf describes t as a part of a whole, such as "700 of 800 Gb/s". It leaves out a unit that
// no demand has.
func (t total) shareOf(whole total) string {
	var parts []string
	if whole.gbps > 0 {
		parts = append(parts, fmt.Sprintf("%s of %s Gb/s", formatGbps(t.gbps), formatGbps(whole.gbps)))
	}
	if whole.slots > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d slots", t.slots, whole.slots))
	}
	return strings.Join(parts, " and ")
}

// formatGbps keeps enough digits for any rate, and drops the rounding error of a sum.
func formatGbps(gbps float64) string { return fmt.Sprintf("%.10g", gbps) }
