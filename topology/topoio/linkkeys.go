package topoio

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// linkKeys says which of a link's attributes has each meaning. An index is -1 if none has it.
type linkKeys struct {
	source, target, length, lengthUnit, snr, slots, cores int
	// risks may be several, since GML writes a list by repeating its key.
	risks []int
	// kmPer converts from the unit that the length's key names.
	kmPer float64
}

// linkMatcher gives meanings to the attributes of links, and gathers those that it leaves unused.
// Matching is slow and links are alike, so it matches each set of keys only once.
type linkMatcher struct {
	bySet       map[keySet]*linkKeys
	keysMatched int
	// found and unused are gathered over all links. guessed has the keys that were given a
	// meaning on weak evidence.
	found, unused, guessed nameSet
	wanted                 []*vocabulary.Meaning
}

type keySet struct {
	format *linkFormat
	keys   string // see appendKey
}

// nameSet lists names in the order in which they were first added.
type nameSet struct {
	names []string
	has   map[string]bool
}

// add reports whether the name is new.
func (s *nameSet) add(name string) bool {
	if s.has[name] {
		return false
	}
	if s.has == nil {
		s.has = make(map[string]bool)
	}
	s.has[name] = true
	s.names = append(s.names, name)
	return true
}

// shortKey returns an attribute's key, cut short if it is too long to have a meaning.
func shortKey(attribute *tree.Value) string {
	return attribute.Key[:min(len(attribute.Key), maxKeyBytes)]
}

// appendKey adds an attribute to the bytes that stand for a set of keys. Whether the attribute has a
// value is a part of them, since an empty attribute leaves its meaning to another.
func appendKey(set []byte, attribute *tree.Value) []byte {
	key := shortKey(attribute)
	set = append(set, byte(len(key)))
	set = append(set, key...)
	if isGiven(attribute) {
		return append(set, 1)
	}
	return append(set, 0)
}

// keysOfLink returns the meanings of a link's attributes.
func (d *draft) keysOfLink(format *linkFormat, link *tree.Value) (*linkKeys, error) {
	m := &d.linkMatcher
	set := make([]byte, 0, 256)
	for _, attribute := range link.Children {
		set = appendKey(set, attribute)
	}
	if keys, isMatched := m.bySet[keySet{format, string(set)}]; isMatched {
		return keys, nil
	}

	m.keysMatched += len(link.Children)
	if m.keysMatched > maxKeysMatched {
		return nil, textfile.Errorf(link.Line, "the links' differing attributes exceed the limit of %d", maxKeysMatched)
	}
	keys, err := d.matchLink(format, link)
	if err != nil {
		return nil, textfile.Errorf(link.Line, "%w", err)
	}
	m.bySet[keySet{format, string(set)}] = keys
	return keys, nil
}

// matchLink does the work of keysOfLink for a set of keys that is new.
func (d *draft) matchLink(format *linkFormat, link *tree.Value) (*linkKeys, error) {
	m := &d.linkMatcher
	m.wanted = format.meanings()
	h, headings := d.matchGivenKeys(format, link)
	for _, end := range []*vocabulary.Meaning{vocabulary.Source, vocabulary.Target} {
		if format.hasEndKeys && !h.Has(end) {
			return nil, h.Lacks(end)
		}
	}
	if !h.Has(vocabulary.LinkLength) {
		h.Drop(vocabulary.LengthUnit)
	}
	if !h.Has(vocabulary.LinkSlots) && d.usualSlots == nil {
		h.Drop(vocabulary.LinkCores)
	}
	keys := &linkKeys{
		source:     h.Column(vocabulary.Source).Index,
		target:     h.Column(vocabulary.Target).Index,
		length:     h.Column(vocabulary.LinkLength).Index,
		lengthUnit: h.Column(vocabulary.LengthUnit).Index,
		snr:        h.Column(vocabulary.LinkSNR).Index,
		slots:      h.Column(vocabulary.LinkSlots).Index,
		cores:      h.Column(vocabulary.LinkCores).Index,
		risks:      takeRiskKeys(h, headings),
		kmPer:      h.Column(vocabulary.LinkLength).Factor,
	}

	for _, key := range h.Unused() {
		if !format.known.has(key) {
			m.unused.add(key)
		}
	}
	for i, key := range headings {
		m.found.add(key)
		h.Excuse(i) // a repeated key has just been noted as unused, and need not be an error too
	}
	for _, meaning := range guessableMeanings {
		if guess := h.Guess(meaning); guess != "" && m.guessed.add(h.Heading(meaning)) {
			d.warnf("%s", guess)
		}
	}
	return keys, h.Err()
}

// meanings returns those that an attribute of a link may have.
func (f *linkFormat) meanings() []*vocabulary.Meaning {
	all := slices.Concat(linkMeanings, []*vocabulary.Meaning{vocabulary.LengthUnit})
	if f.hasEndKeys {
		return all
	}
	return slices.DeleteFunc(all, func(m *vocabulary.Meaning) bool { return m == vocabulary.Source || m == vocabulary.Target })
}

// matchGivenKeys matches the keys of a link, apart from those that have no value or that would
// mislead. It also returns the keys, with "" in the place of each one that it left out.
func (d *draft) matchGivenKeys(format *linkFormat, link *tree.Value) (*vocabulary.Header, []string) {
	all := make([]string, len(link.Children))
	for i, attribute := range link.Children {
		all[i] = shortKey(attribute)
		if name := withoutNamespace(all[i]); name != all[i] && namesEnd(name) {
			all[i] = name
		}
	}
	h := vocabulary.Match(all, d.choices, d.linkMatcher.wanted...)

	given := slices.Clone(all)
	for i, attribute := range link.Children {
		// A node may well be named "NaN".
		isEnd := i == h.Column(vocabulary.Source).Index || i == h.Column(vocabulary.Target).Index
		misleads := format.misleading != "" && format.misleading.has(all[i]) && !isChosenColumn(h, d.linkMatcher.wanted, i)
		if misleads || !isEnd && !isGiven(attribute) {
			given[i] = ""
		}
	}
	if slices.Equal(given, all) {
		return h, all
	}
	return vocabulary.Match(given, d.choices, d.linkMatcher.wanted...), given
}

func namesEnd(key string) bool {
	return vocabulary.Means(key, vocabulary.Source) || vocabulary.Means(key, vocabulary.Target)
}

// isChosenColumn reports whether the user gave a column one of the wanted meanings.
func isChosenColumn(h *vocabulary.Header, wanted []*vocabulary.Meaning, column int) bool {
	return slices.ContainsFunc(wanted, func(m *vocabulary.Meaning) bool {
		return isChosen(h, m) && h.Column(m).Index == column
	})
}

// takeRiskKeys returns all the keys that name risk groups, and marks them as used. A link may have
// both an srlg and a duct. But if the user chose a key, only that key and its repeats count. A vague
// key does not count beside a plain one.
func takeRiskKeys(h *vocabulary.Header, keys []string) (indices []int) {
	if !h.Has(vocabulary.Risk) {
		return nil
	}
	isRisk := map[string]bool{h.Heading(vocabulary.Risk): true}
	if !isChosen(h, vocabulary.Risk) {
		for _, key := range h.Unused() {
			isRisk[key] = isRisk[key] || plainlyNamesRisk(key)
		}
	}
	for i, key := range keys {
		if isRisk[key] {
			indices = append(indices, i)
			h.Excuse(i)
		}
	}
	return indices
}

func plainlyNamesRisk(key string) bool {
	alone := vocabulary.Match([]string{key}, nil, vocabulary.Risk)
	return alone.Column(vocabulary.Risk).Evidence == vocabulary.Telling
}

// unusedWarning returns the one warning that names the unused attributes of all links, or "".
func (m *linkMatcher) unusedWarning() string {
	return vocabulary.UnusedWarning("link attribute", m.unused.names, m.found.names, m.wanted)
}
