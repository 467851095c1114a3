package vocabulary

import (
	"fmt"
	"slices"
	"strings"
)

// maxKeysMatched bounds the work on a file whose objects all have different keys.
const maxKeysMatched = 200_000

// Keys gives meanings to the keys of many objects of one kind, such as the links of a file. It
// gathers the keys that have no meaning, so that one warning can name them all.
type Keys struct {
	choices *Choices
	wanted  []*Meaning
	// headers has each set of keys that was met. Matching is slow, and objects are mostly alike.
	headers map[string]*Header
	inOrder []*Header
	matched int
}

// NewKeys returns Keys that look for the wanted meanings, as [Match] does.
func NewKeys(choices *Choices, wanted ...*Meaning) *Keys {
	return &Keys{choices: choices, wanted: wanted, headers: make(map[string]*Header)}
}

// Match returns the meanings of one object's keys. Objects with the same keys share a Header.
func (k *Keys) Match(keys []string) (*Header, error) {
	set := strings.Join(keys, "\x00")
	if h := k.headers[set]; h != nil && slices.Equal(h.headings, keys) { // A key of JSON may hold the separator.
		return h, nil
	}
	if k.matched += len(keys); k.matched > maxKeysMatched {
		return nil, fmt.Errorf("the differing attributes exceed the limit of %d", maxKeysMatched)
	}
	h := Match(slices.Clone(keys), k.choices, k.wanted...)
	k.headers[set] = h
	k.inOrder = append(k.inOrder, h)
	return h, h.Err()
}

// UnusedWarning returns the one warning that names the unused keys of all objects so far, or "" if
// there are none. The noun is what they are keys of, such as "link attribute".
func (k *Keys) UnusedWarning(noun string) string {
	var unused, found []string
	for _, h := range k.inOrder {
		unused = append(unused, h.Unused()...)
		found = append(found, h.headings...)
	}
	return UnusedWarning(noun, eachOnce(unused), eachOnce(found), k.wanted)
}

// eachOnce leaves out repeated names, and keeps the order.
func eachOnce(names []string) []string {
	seen := make(map[string]bool)
	return slices.DeleteFunc(names, func(name string) bool {
		isRepeated := seen[name]
		seen[name] = true
		return isRepeated
	})
}
