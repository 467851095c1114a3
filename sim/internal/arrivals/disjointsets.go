package arrivals

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// DisjointSets returns the sets of arrivals that are to be placed together. The arrivals of a set come
// at the same instant, and are connected through the disjoint groups that they share. Each set has two
// or more indices into the batch, in rising order.
func DisjointSets(batch []Arrival) (sets [][]int) {
	members := make(map[groupAtInstant][]int)
	for i := range batch {
		for _, group := range batch[i].groups() {
			key := groupAtInstant{name: group.Name, time: batch[i].Time}
			members[key] = append(members[key], i)
		}
	}

	isInSet := make(map[int]bool)
	for first := 0; first < len(batch) && len(members) > 0; first++ {
		if isInSet[first] || len(batch[first].groups()) == 0 {
			continue
		}
		// The set grows while it is read, until none of its arrivals has a group that is left.
		set := []int{first}
		isInSet[first] = true
		for next := 0; next < len(set); next++ {
			a := &batch[set[next]]
			for _, group := range a.groups() {
				key := groupAtInstant{name: group.Name, time: a.Time}
				for _, member := range members[key] {
					if !isInSet[member] {
						isInSet[member] = true
						set = append(set, member)
					}
				}
				delete(members, key)
			}
		}
		if len(set) > 1 {
			slices.Sort(set)
			sets = append(sets, set)
		}
	}
	return sets
}

type groupAtInstant struct {
	name string
	time float64
}

// groups returns the disjoint groups of the arrival's request.
func (a *Arrival) groups() []spectrum.DisjointGroup {
	if !a.Request.Constrained() {
		return nil // This spares nearly every request a copy of its constraints.
	}
	return a.Request.Constraints().DisjointGroups
}
