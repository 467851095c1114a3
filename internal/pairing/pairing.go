// Package pairing joins one-way links into fibers.
package pairing

// Arc is a one-way link between two node indices.
type Arc struct {
	From, To int
	Km       float64
}

// Match returns, for each arc, the index of its reverse, or -1 if it has none.
// Arcs of equal length are matched first, so parallel fibers keep their lengths.
func Match(arcs []Arc) []int {
	mate := make([]int, len(arcs))
	for i := range mate {
		mate[i] = -1
	}
	for _, anyLength := range []bool{false, true} {
		waiting := make(map[Arc][]int)
		for i, a := range arcs {
			if mate[i] >= 0 {
				continue
			}
			if anyLength {
				a.Km = 0
			}
			reverse := Arc{From: a.To, To: a.From, Km: a.Km}
			if queue := waiting[reverse]; len(queue) > 0 {
				mate[i], mate[queue[0]] = queue[0], i
				waiting[reverse] = queue[1:]
			} else {
				waiting[a] = append(waiting[a], i)
			}
		}
	}
	return mate
}
