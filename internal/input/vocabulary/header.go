package vocabulary

import (
	"cmp"
	"fmt"
	"slices"
)

// Headings beyond these limits have no meaning. They are still named as unused.
const maxHeadings, maxHeadingBytes = 1000, 200

// Column is the column, or the attribute, that has some meaning.
type Column struct {
	// Index is its place among the headings, or -1 if there is no such column.
	Index int
	// Unit is the unit in its heading, as [Fold] gives it, or "". Factor converts from that unit to
	// the one in which the meaning's [Quantity] is read.
	Unit   string
	Factor float64
	// Evidence is why the column is taken to have that meaning.
	Evidence Evidence
}

// Header gives meanings to the headings of one table, or to the keys of one object.
type Header struct {
	headings []string
	wanted   []*Meaning
	columns  []Column // of each of wanted
	// accounted tells, for each heading, whether it has a meaning or the user said to ignore it.
	accounted []bool
	// rivals has, for each of wanted, another column that fits as well by its unit alone, or -1.
	rivals []int
	used   []int // the columns that have a meaning
}

// candidate is a heading that may have one of the wanted meanings.
type candidate struct {
	fit
	meaning, column int
}

// Match gives each wanted meaning the heading that fits it best. No heading gets two meanings: the
// one with the stronger evidence takes it, or else the one that is wanted first. The choices may be
// nil.
func Match(headings []string, choices *Choices, wanted ...*Meaning) *Header {
	h := &Header{
		headings:  headings,
		wanted:    wanted,
		columns:   slices.Repeat([]Column{absent}, len(wanted)),
		accounted: make([]bool, len(headings)),
		rivals:    slices.Repeat([]int{-1}, len(wanted)),
	}
	candidates := h.findCandidates(choices)
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.evidence, b.evidence), cmp.Compare(a.meaning, b.meaning), a.compare(b.fit))
	})
	for _, c := range candidates {
		if h.columns[c.meaning].Index < 0 && !h.accounted[c.column] {
			h.assign(c)
		}
	}
	for _, c := range candidates {
		if c.evidence == ByUnit && h.columns[c.meaning].Evidence == ByUnit && !h.accounted[c.column] {
			h.rivals[c.meaning] = c.column
		}
	}
	return h
}

var absent = Column{Index: -1, Factor: 1}

func (h *Header) findCandidates(choices *Choices) (candidates []candidate) {
	for column, text := range h.headings[:min(len(h.headings), maxHeadings)] {
		if text == "" || len(text) > maxHeadingBytes {
			continue
		}
		parsed := parseHeading(text)
		if i, isChosen := choices.meaningOf(text, h.wanted); isChosen && i < 0 {
			h.accounted[column] = true
			continue
		} else if isChosen {
			candidates = append(candidates, candidate{parsed.chosenFit(h.wanted[i]), i, column})
			continue
		}
		for i, m := range h.wanted {
			if f, ok := parsed.fitTo(m); ok {
				candidates = append(candidates, candidate{f, i, column})
			}
		}
	}
	return candidates
}

func (h *Header) assign(c candidate) {
	column := Column{Index: c.column, Unit: c.unit, Factor: 1, Evidence: c.evidence}
	if factor, known := h.wanted[c.meaning].quantity.Factor(c.unit); known {
		column.Factor = factor
	}
	h.columns[c.meaning] = column
	h.accounted[c.column] = true
	h.used = append(h.used, c.column)
}

// Column returns the column that has a meaning. Its Index is -1 if there is none.
func (h *Header) Column(m *Meaning) Column {
	if i := slices.Index(h.wanted, m); i >= 0 {
		return h.columns[i]
	}
	return absent
}

// Has reports whether some column has the meaning.
func (h *Header) Has(m *Meaning) bool { return h.Column(m).Index >= 0 }

// First returns the first of the meanings that some column has, or nil.
func (h *Header) First(meanings ...*Meaning) *Meaning {
	if i := slices.IndexFunc(meanings, h.Has); i >= 0 {
		return meanings[i]
	}
	return nil
}

// Heading returns the heading of the column that has a meaning, or "".
func (h *Header) Heading(m *Meaning) string {
	if !h.Has(m) {
		return ""
	}
	return h.headings[h.Column(m).Index]
}

// Drop takes a meaning from its column, for a reader that turns out to have no use for it. The
// column then counts as unused.
func (h *Header) Drop(m *Meaning) {
	if h.Has(m) {
		i := slices.Index(h.wanted, m)
		column := h.columns[i].Index
		h.accounted[column] = false
		h.used = slices.DeleteFunc(h.used, func(c int) bool { return c == column })
		h.columns[i], h.rivals[i] = absent, -1
	}
}

// Excuse keeps a column out of the unused ones. It is for a column that the reader uses in a way of
// its own, or that a known format carries for drawing or description.
func (h *Header) Excuse(column int) {
	if column >= 0 && column < len(h.accounted) {
		h.accounted[column] = true
	}
}

// Used returns the columns that have a meaning. The caller must not change them.
func (h *Header) Used() []int { return h.used }

// Unused returns the headings that have no meaning. It leaves out empty ones, those that only
// number or name the rows, and those that were excused or that the user said to ignore.
func (h *Header) Unused() (headings []string) {
	for column, text := range h.headings {
		if !h.accounted[column] && text != "" && text != "#" && (column >= maxHeadings || !Means(text, RowName)) {
			headings = append(headings, text)
		}
	}
	return headings
}

// Err reports what makes the header unfit to read by: a unit that is not known, a heading in use
// that is repeated, or two headings that have nothing but the same kind of unit to go by.
func (h *Header) Err() error {
	for i, m := range h.wanted {
		c := h.columns[i]
		if c.Index < 0 {
			continue
		}
		text := h.headings[c.Index]
		if _, known := m.quantity.Factor(c.Unit); c.Unit != "" && !known && !m.anyUnit {
			return fmt.Errorf("unknown unit in %s: use %s%s", Quote(text), m.quantity.Units(), h.advice(m, text))
		}
		if h.isRepeated(c.Index) {
			return fmt.Errorf("two columns are headed %s (the headings are %s): rename one", Quote(text), List(h.headings))
		}
		if rival := h.rivals[i]; rival >= 0 {
			return fmt.Errorf("both %s and %s could be meant as %v%s", Quote(text), Quote(h.headings[rival]), m, h.advice(m, text))
		}
	}
	return nil
}

func (h *Header) isRepeated(column int) bool {
	folded := Fold(h.headings[column])
	for other, text := range h.headings {
		if other != column && !h.accounted[other] && Fold(text) == folded {
			return true
		}
	}
	return false
}
