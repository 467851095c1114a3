package alloc

import "github.com/flexgrid-go/eon/alloc/internal/runs"

// This file is a shortcut for fasaFit, for a path on which only a block that fills a free run can win.
// Finding those runs is quicker than finding all starts.

// suitsCheapestExactFit reports whether [cheapestExactFit] decides as fasaFit would. It cannot tell a
// path with no room from one with no winner, which matters if another mode would be tried. Nor does it
// know of a block that is narrower for having its guard band waived.
func suitsCheapestExactFit(c *Candidate) bool {
	f := c.currentFootprint()
	return c.isOnlyMode && f.Width <= runs.MaxLength && f.Highest+f.Width <= c.View.Slots()
}

// cheapestExactFit returns the cheapest block that fills a free run, if it costs less than limit.
func cheapestExactFit(c *Candidate, limit int) (start int, cost float64, ok bool) {
	width, band := c.Width(), c.band()
	var storage [8]int
	for _, i := range runs.AppendOfLength(storage[:0], c.Free().Words(), width) {
		left := freeOnLinks(c, band, i-1)
		if left >= limit {
			continue
		}
		if sum := left + freeOnLinks(c, band, i+width); sum < limit && c.Starts().Has(i) {
			start, limit, ok = i, sum, true
		}
	}
	return start, float64(limit), ok
}
