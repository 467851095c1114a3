package topoio

import (
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

// linkEnds returns the two nodes of a demand in JSON.
func linkEnds(v *tree.Value) (from, to *tree.Value) {
	return v.Get("source", "src", "from", "end1"), v.Get("target", "dst", "to", "end2", "destination")
}

// isLinkHeader reports whether a row of a traffic matrix heads a list of node pairs.
func isLinkHeader(row textfile.Row) bool { return newDraft().isLinkHeader(row) }
