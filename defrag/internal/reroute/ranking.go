package reroute

import (
	"cmp"
	"slices"
)

// windowSorter orders windows. It holds only storage.
type windowSorter struct {
	unsorted []window
	runs     [][]window
}

// sort orders windows by the moves that they need, then by cost, then as they were found.
//
// The windows of one path and footprint come together and cost the same, and none needs many moves.
// So it is enough to sort those few runs by cost, and then deal their windows out by moves.
func (s *windowSorter) sort(windows []window) {
	s.unsorted = append(s.unsorted[:0], windows...)
	s.runs = s.runs[:0]
	// next[m] is where the next window that needs m moves goes.
	var next [max(requestWindowMoves, occupantWindowMoves) + 2]int
	first := 0
	for i := range windows {
		next[windows[i].movesNeeded+1]++
		if i+1 == len(windows) || windows[i+1].cost != windows[i].cost {
			s.runs = append(s.runs, s.unsorted[first:i+1])
			first = i + 1
		}
	}
	for moves := 1; moves < len(next); moves++ {
		next[moves] += next[moves-1]
	}

	slices.SortStableFunc(s.runs, func(a, b []window) int { return cmp.Compare(a[0].cost, b[0].cost) })
	for _, run := range s.runs {
		for i := range run {
			at := &next[run[i].movesNeeded]
			windows[*at] = run[i]
			*at++
		}
	}
}

// countNeedingFewer returns how many of the sorted windows need fewer than that many moves.
func countNeedingFewer(windows []window, moves int) int {
	count, _ := slices.BinarySearchFunc(windows, moves, func(w window, moves int) int { return w.movesNeeded - moves })
	return count
}
