package gnpyjob

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/spectrum"
)

// group is a set of requests that must all be disjoint from each other.
type group struct {
	id       string
	line     int
	requests []string
}

// groupsByRequest returns the groups that each request is in, by the request's ID.
//
// Every group is link-disjoint. GNPy's files say "node link", but GNPy only keeps the requests off
// each other's links, in both directions, and its own example has no node-disjoint answer.
func (j *job) groupsByRequest() (map[string][]spectrum.DisjointGroup, error) {
	groupsOf := make(map[string][]spectrum.DisjointGroup)
	for _, s := range j.services {
		if _, isTaken := groupsOf[s.id]; isTaken && s.id != "" {
			return nil, textfile.Errorf(s.line, "two requests have the ID %s", textfile.Quote(s.id))
		}
		groupsOf[s.id] = nil
	}
	isTaken := make(map[string]bool)
	for i, g := range j.groups {
		// Two groups with one name would be one group.
		name := cmp.Or(plainName(g.id), "group")
		for isTaken[name] {
			name = fmt.Sprintf("%s (%d)", name, i+1)
		}
		isTaken[name] = true

		for _, id := range slices.Compact(slices.Sorted(slices.Values(g.requests))) {
			if _, exists := groupsOf[id]; !exists || id == "" {
				return nil, textfile.Errorf(g.line, "request %s is to be disjoint from others, but the file has no such request", textfile.Quote(id))
			}
			groupsOf[id] = append(groupsOf[id], spectrum.DisjointGroup{Name: name, By: spectrum.LinkDisjoint})
		}
	}
	return groupsOf, nil
}

// plainName returns an ID without what a list of names in a table cannot hold.
func plainName(id string) string {
	isSeparator := func(r rune) bool { return r == '|' || unicode.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(id, isSeparator), " ")
}
