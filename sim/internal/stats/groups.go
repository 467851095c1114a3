package stats

import (
	"encoding/json"
	"maps"
	"slices"
)

// Key tells groups apart and orders them.
type Key [2]float64

// Group is the requests of one class or node pair.
type Group struct {
	Key  Key    `json:"key"`
	Name string `json:"name"`
	Served
}

// Groups splits the requests of a tally. It is stored as a list, in order.
type Groups map[Key]*Group

// At returns a group, which is added if it is new.
func (gs *Groups) At(k Key) *Group {
	g := (*gs)[k]
	if g == nil {
		if *gs == nil {
			*gs = Groups{}
		}
		g = &Group{Key: k}
		(*gs)[k] = g
	}
	return g
}

// Sorted returns the groups by key.
func (gs Groups) Sorted() []*Group {
	return slices.SortedFunc(maps.Values(gs), func(a, b *Group) int { return slices.Compare(a.Key[:], b.Key[:]) })
}

// Only returns a tally with nothing but the requests of one group, if it had any.
func (gs Groups) Only(k Key) (t Tally) {
	if g := gs[k]; g != nil {
		t.Served = g.Served
	}
	return t
}

func (gs *Groups) add(o *Group) {
	g := gs.At(o.Key)
	g.Name = o.Name
	g.add(&o.Served)
}

// MarshalJSON writes the list.
func (gs Groups) MarshalJSON() ([]byte, error) { return json.Marshal(gs.Sorted()) }

// UnmarshalJSON reads the list.
func (gs *Groups) UnmarshalJSON(text []byte) error {
	var list []Group
	err := json.Unmarshal(text, &list)
	for i := range list {
		gs.add(&list[i])
	}
	return err
}
