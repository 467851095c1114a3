// Package vocabulary says what the headings of a user's file mean. A heading is the top cell of a
// column, or the key of an attribute in JSON, XML, GML or DOT.
//
// Headings are matched by their words, in any order and letter case. So "Exclude nodes",
// avoid_nodes and nodesToAvoid all have the one meaning [Avoid], and need no entry each. A heading
// matches only if every word of it is understood: "source port" is not a source.
//
// Begin with [Match], which gives each wanted [Meaning] its column, and names the headings that are
// left over. [Choices] are the user's last word on that.
package vocabulary

import (
	"slices"
	"strings"
)

// Meaning is one thing that a column or an attribute may hold.
type Meaning struct {
	name      string
	quantity  Quantity
	byUnit    bool
	needsUnit bool
	anyUnit   bool
	optional  bool
	// A term is the words that a heading must have, in their standard forms.
	terms, vagueTerms [][]string
	qualifiers        []string
	lookalikes        []string
}

// definition is a [Meaning] as it is written down. Commas part its terms, and blanks part its
// words. Each word is in its standard form: see standardForms.
type definition struct {
	// name is what the user calls it, as in -column avoid="Keep out".
	name     string
	quantity Quantity
	// terms say the meaning beyond doubt. If a file has several, the one listed first is used.
	terms string
	// vagueTerms could mean something else. They count only if nothing better is there.
	vagueTerms string
	// qualifiers are the words that may stand beside a term without changing its meaning.
	qualifiers string
	// lookalikes are whole headings, as [Fold] gives them, that have the words of a term and yet mean
	// something else.
	lookalikes string
	// optional is set if a file makes sense without this meaning. A wrong guess is then mended by
	// leaving the column out.
	optional bool
	// byUnit also admits any heading that ends in a unit of the quantity, whatever else it says.
	byUnit bool
	// needsUnit is for terms that could mean anything unless the heading has a unit of the quantity.
	needsUnit bool
	// anyUnit lets the heading have a unit that is not known. It is for values that are only
	// compared with each other.
	anyUnit bool
}

func define(d definition) *Meaning {
	return &Meaning{
		name:       d.name,
		quantity:   d.quantity,
		byUnit:     d.byUnit,
		needsUnit:  d.needsUnit,
		anyUnit:    d.anyUnit,
		optional:   d.optional,
		lookalikes: strings.Fields(d.lookalikes),
		terms:      splitTerms(d.terms),
		vagueTerms: splitTerms(d.vagueTerms),
		qualifiers: strings.Fields(d.qualifiers + " " + fillerWords),
	}
}

// fillerWords may stand in any heading.
const fillerWords = "of the"

func splitTerms(text string) (terms [][]string) {
	for term := range strings.SplitSeq(text, ",") {
		if words := strings.Fields(term); len(words) > 0 {
			terms = append(terms, words)
		}
	}
	return terms
}

// String returns the name by which the user chooses the meaning.
func (m *Meaning) String() string { return m.name }

// Quantity returns what a column of this meaning measures.
func (m *Meaning) Quantity() Quantity { return m.quantity }

// allMeanings lists every meaning, for the lexicon and for checking the user's choices.
var allMeanings = slices.Concat(commonMeanings, networkMeanings, demandMeanings, formatMeanings)

// The meanings that several kinds of file share.
var (
	Source = define(definition{
		name:       "source",
		terms:      "source, src, from, origin, origem, origen, ingress, node 1, node a, site a, site 1, a end, end 1",
		vagueTerms: "start, a, u, s",
		qualifiers: nodeWords,
	})
	Target = define(definition{
		name:       "target",
		terms:      "target, destination, dst, dest, to, destino, egress, sink, node 2, node b, node z, site b, site z, site 2, z end, b end, end 2",
		vagueTerms: "end, b, z, v, d, t",
		qualifiers: nodeWords,
	})
	Slots = define(definition{
		name:       "slots",
		terms:      "slot, fsu, fs, slice, slot width, slice width",
		qualifiers: "number n count frequency spectrum required requested",
		lookalikes: slotIndexHeadings,
	})
	// RowName numbers or names the rows, and so says nothing that could change a result.
	RowName = define(definition{
		name:       "id",
		terms:      "id, index, number, row, key, name, link, edge, demand id, demand number, request, unnamed, unnamed 0",
		qualifiers: "id index number name code link edge fiber request",
	})

	commonMeanings = []*Meaning{Source, Target, Slots}
)

// nodeWords may stand beside a word for one end of a link or a demand.
const nodeWords = "node site id name code city location point"

// slotIndexHeadings say which slot is meant, and not how many. They differ from "slots" and "number
// of slots" only in the plural and in the order of the words, and a term ignores both.
const slotIndexHeadings = "slot slotno slotnr slotnum slotnumber frequencyslot slice sliceno slicenr slicenum slicenumber"
