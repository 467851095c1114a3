package vocabulary

import (
	"cmp"
	"slices"
	"strings"
)

// Evidence is why a heading is taken to have a meaning. The lower values are the stronger.
type Evidence int

// The kinds of evidence.
const (
	Chosen  Evidence = iota // the user said so
	Telling                 // its words say so
	ByUnit                  // it ends in a unit of the right quantity
	Vague                   // its words may say so, as "weight" may be a length
)

// fit is how well one heading suits one meaning.
type fit struct {
	evidence   Evidence
	qualifiers int // how many words stand beside the term
	term       int // its place among the meaning's terms
	unit       string
}

// compare orders the better fit first.
func (f fit) compare(other fit) int {
	return cmp.Or(cmp.Compare(f.evidence, other.evidence), cmp.Compare(f.qualifiers, other.qualifiers), cmp.Compare(f.term, other.term))
}

// heading is the text of a heading, taken apart once for all meanings.
type heading struct {
	text string
	// name is what stands before any brackets, and inBrackets what they hold, folded.
	name       phrase
	inBrackets string
	// whole is both, for brackets that hold a part of the name, as in "Node (A)".
	whole phrase
}

func parseHeading(text string) heading {
	open := strings.IndexAny(text, "([")
	if open <= 0 {
		return heading{text: text, name: parsePhrase(text)}
	}
	inside := text[open:]
	if end := strings.IndexAny(inside, ")]"); end >= 0 {
		inside = inside[:end]
	}
	return heading{text: text, name: parsePhrase(text[:open]), inBrackets: Fold(inside), whole: parsePhrase(text[:open] + inside)}
}

// fitTo reports whether the heading may have a meaning, and how well.
func (h heading) fitTo(m *Meaning) (fit, bool) {
	if slices.Contains(m.lookalikes, h.name.folded) {
		return fit{}, false
	}
	f, ok := h.fitByWords(m)
	if _, hasUnit := m.quantity.Factor(f.unit); m.needsUnit && !hasUnit {
		return fit{}, false
	}
	if ok && f.evidence == Telling {
		return f, true
	}
	if m.byUnit {
		if unit := m.quantity.endingUnit(h.text); unit != "" {
			return fit{evidence: ByUnit, unit: unit}, true
		}
	}
	return f, ok
}

func (h heading) fitByWords(m *Meaning) (f fit, ok bool) {
	if f, ok = h.name.fitTo(m); !ok {
		return h.whole.fitTo(m)
	}
	if m.quantity == Plain { // brackets may hold a remark, but "slots (GHz)" is no count
		return f, !isPhysicalUnit(h.inBrackets)
	}
	f.unit = cmp.Or(h.inBrackets, f.unit)
	return f, true
}

// chosenFit is for a heading whose meaning the user gave. It still reads the unit, if it knows it.
func (h heading) chosenFit(m *Meaning) fit {
	f := fit{evidence: Chosen, unit: m.quantity.endingUnit(h.text)}
	if byWords, ok := h.fitByWords(m); ok && f.unit == "" {
		if _, known := m.quantity.Factor(byWords.unit); known {
			f.unit = byWords.unit
		}
	}
	return f
}

// fitTo reads the phrase as the words of a meaning, which a unit may follow.
func (p phrase) fitTo(m *Meaning) (fit, bool) {
	for end := len(p.folded); end > 0; end-- {
		words, unit := p.splits[end], p.folded[end:]
		if words == nil {
			continue
		}
		if _, known := m.quantity.Factor(unit); unit != "" && !known {
			continue
		}
		if f, ok := m.bestTerm(m.terms, words); ok {
			f.evidence, f.unit = Telling, unit
			return f, true
		}
		if f, ok := m.bestTerm(m.vagueTerms, words); ok {
			f.evidence, f.unit = Vague, unit
			return f, true
		}
	}
	return fit{}, false
}

// bestTerm finds the term that takes up the most of the words. The others must be qualifiers.
func (m *Meaning) bestTerm(terms [][]string, words []string) (best fit, found bool) {
	for i, term := range terms {
		isMissing := func(word string) bool { return !slices.Contains(words, word) }
		isForeign := func(word string) bool { return !slices.Contains(term, word) && !slices.Contains(m.qualifiers, word) }
		if slices.ContainsFunc(term, isMissing) || slices.ContainsFunc(words, isForeign) {
			continue
		}
		f := fit{qualifiers: len(words) - len(term), term: i}
		if !found || f.compare(best) < 0 {
			best, found = f, true
		}
	}
	return best, found
}

// Means reports whether a heading, taken by itself, may have a meaning.
func Means(text string, m *Meaning) bool {
	if len(text) > maxHeadingBytes {
		return false
	}
	_, ok := parseHeading(text).fitTo(m)
	return ok
}
