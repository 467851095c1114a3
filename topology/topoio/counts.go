package topoio

import (
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
)

// countsIn reads a row of one or two whole numbers. Many lists of links begin with such counts of
// their nodes and their links.
func countsIn(row textfile.Row) (counts []int, ok bool) {
	for _, cell := range row.Cells {
		for field := range strings.FieldsSeq(cell) {
			n, isWhole := textfile.Whole(field)
			if !isWhole || len(counts) == 2 {
				return nil, false
			}
			counts = append(counts, n)
		}
	}
	return counts, true
}

// countsNodesAndLinks reports whether a row, which could be a link, counts the nodes and the links
// of the rows below it. A count of links that is too high may be that of a file that was cut off.
func countsNodesAndLinks(row textfile.Row, links []textfile.Row) bool {
	counts, ok := countsIn(row)
	if !ok || len(counts) != 2 || len(links) == 0 {
		return false
	}
	isNode := make(map[string]bool)
	for _, l := range links {
		isNode[l.Cell(0)] = true
		isNode[l.Cell(1)] = true
	}
	isCutOff := counts[1] > len(links) && !isNode[row.Cell(1)]
	return counts[0] == len(isNode) && (countsLinks(counts[1], len(links)) || isCutOff)
}

// countsLinks allows for a count of fibers over a list of directions, and the reverse.
func countsLinks(count, rows int) bool { return count == rows || count == 2*rows || 2*count == rows }

// checkCounts compares the links with the numbers above them, to catch a file that was cut off.
func (d *draft) checkCounts(preamble []textfile.Row) error {
	var counts []int
	var last textfile.Row
	for _, row := range preamble {
		if numbers, ok := countsIn(row); ok {
			counts = append(counts, numbers...)
			last = row
		}
	}
	nodes, links := len(d.nodes), len(d.links)
	switch {
	case len(counts) == 0, len(counts) == 1 && counts[0] == links:
		return nil
	case len(counts) > 2, len(counts) == 2 && !countsLinks(counts[1], links):
		return last.Errorf(-1, "%v is neither a link with a length, nor the counts of the %d nodes and %d links that follow", counts, nodes, links)
	case counts[0] != nodes:
		d.warnf("line %d: the file counts %d nodes, but its links name %d", last.Line, counts[0], nodes)
	}
	return nil
}
