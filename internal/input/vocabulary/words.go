package vocabulary

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Fold reduces a name to its letters and digits, in lower case and without accents.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
}

// Words splits a heading at punctuation and where a capital follows a small letter. It folds each
// word.
func Words(heading string) (words []string) {
	start, last := 0, ' '
	for i, r := range heading + " " {
		isPunctuation := !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
		if isPunctuation || unicode.IsUpper(r) && unicode.IsLower(last) {
			if word := Fold(heading[start:i]); word != "" {
				words = append(words, word)
			}
			start = i
		}
		last = r
	}
	return words
}

// standardForms gives the standard words for each other way to say them. Plurals in -s need no
// entry.
var standardForms = map[string]string{
	"maximum": "max", "limit": "max", "minimum": "min",
	"req": "required", "th": "threshold", "xt": "crosstalk",
	"num": "number", "nr": "number", "no": "number", "nb": "number",
	"fibre": "fiber", "arrived": "arrive",
	"lenght":  "length", // as early files of Flex Net Sim spell it
	"exclude": "avoid", "excluded": "avoid", "exclusion": "avoid", "avoided": "avoid", "forbidden": "avoid",

	// A single letter is a word only if it stands alone, so these would not be split.
	"nodea": "node a", "nodeb": "node b", "nodez": "node z",
	"sitea": "site a", "siteb": "site b", "sitez": "site z",
	"aend": "a end", "bend": "b end", "zend": "z end",
	"nslots": "n slot", "rosnr": "required osnr",
}

// lexicon gives the standard words for each word that the vocabulary knows.
var lexicon = buildLexicon()

// longestWord bounds the search for the end of a word.
const longestWord = 16

func buildLexicon() map[string][]string {
	known := make(map[string][]string)
	for _, m := range append([]*Meaning{RowName}, allMeanings...) {
		for _, word := range slices.Concat(slices.Concat(m.terms...), slices.Concat(m.vagueTerms...), m.qualifiers) {
			known[word] = []string{word}
		}
	}
	for word, standard := range standardForms {
		known[word] = strings.Fields(standard)
	}
	return known
}

// lookUp returns the standard words for a word or its plural, or nil.
func lookUp(word string) []string {
	if standard := lexicon[word]; standard != nil {
		return standard
	}
	if singular, isPlural := strings.CutSuffix(word, "s"); isPlural && len(singular) > 1 {
		return lexicon[singular]
	}
	return nil
}

// phrase is a heading, split into known words as far as it can be. People run words together, as
// in sourcenode, and capitals do not always part them, as in GSNRdB. So a word may end anywhere.
type phrase struct {
	folded string
	// splits[n] is the fewest standard words that make up folded[:n], or nil if none do.
	splits [][]string
}

func parsePhrase(text string) phrase {
	words := Words(text)
	p := phrase{folded: strings.Join(words, "")}
	p.splits = make([][]string, len(p.folded)+1)
	p.splits[0] = []string{}

	standsAlone := make([]bool, len(p.folded))
	offset := 0
	for _, word := range words {
		standsAlone[offset] = len(word) == 1
		offset += len(word)
	}
	for start := range len(p.folded) {
		if p.splits[start] == nil {
			continue
		}
		for end := start + 1; end <= min(start+longestWord, len(p.folded)); end++ {
			isStrayLetter := end == start+1 && !standsAlone[start] && p.folded[start] > '9'
			// The s of arrival_s is a unit, and makes no plural.
			isFalsePlural := standsAlone[end-1] && lexicon[p.folded[start:end]] == nil
			if standard := lookUp(p.folded[start:end]); standard != nil && !isStrayLetter && !isFalsePlural {
				p.extend(start, end, standard)
			}
		}
	}
	return p
}

// extend records that some standard words lead from one place in the phrase to another.
func (p phrase) extend(start, end int, standard []string) {
	if p.splits[end] == nil || len(p.splits[start])+len(standard) < len(p.splits[end]) {
		p.splits[end] = slices.Concat(p.splits[start], standard)
	}
}
