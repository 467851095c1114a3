package topoio

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// isGiven reports whether v has a value. A file that was made from a table gives every key, and
// leaves some of them empty or NaN.
func isGiven(v *tree.Value) bool {
	return !v.IsEmpty() && !strings.EqualFold(strings.TrimSpace(v.Text), "nan")
}

// firstGiven returns the child with the first of the keys that has a value, or nil.
func firstGiven(v *tree.Value, keys ...string) *tree.Value {
	for _, key := range keys {
		if child := v.Get(key); isGiven(child) {
			return child
		}
	}
	return nil
}

// idOf returns the node ID in v. The numbers 1 and 1.0 are the same ID.
func idOf(v *tree.Value) string {
	if v != nil && v.IsNumber {
		return strings.TrimSuffix(v.Text, ".0")
	}
	return v.String()
}

// withoutNamespace drops a prefix that ends in a colon, as in "geo:lat".
func withoutNamespace(name string) string { return name[strings.LastIndexByte(name, ':')+1:] }

// bareKeys drops the "@" from the keys of an XML element's attributes, and returns the element.
func bareKeys(element *tree.Value) *tree.Value {
	for _, child := range element.Children {
		child.Key = strings.TrimPrefix(child.Key, "@")
	}
	return element
}

// oneLine leaves single blanks between the words of a label.
func oneLine(label string) string {
	var text strings.Builder
	for word := range strings.FieldsSeq(label) {
		if text.Len() > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(word)
	}
	return text.String()
}

// isYes reports whether a cell or an attribute is marked as true.
func isYes(text string) bool {
	return slices.Contains([]string{"1", "true", "yes", "y", "x"}, strings.ToLower(text))
}

// isNo reports whether a cell is marked as false, or is empty.
func isNo(text string) bool {
	return slices.Contains([]string{"", "0", "false", "no", "n", "-"}, strings.ToLower(text))
}

// cutUnit splits a text such as "80 km" into what stands before its unit and the factor of that
// unit. It reports whether the text ends in a unit of the quantity.
func cutUnit(text string, q vocabulary.Quantity) (number string, factor float64, hasUnit bool) {
	number = strings.TrimRightFunc(text, unicode.IsLetter)
	if number == text || number == "" {
		return "", 0, false
	}
	factor, hasUnit = q.Factor(strings.ToLower(text[len(number):]))
	return strings.TrimSpace(number), factor, hasUnit
}

// parseWithUnit reads a text such as "80 km", in the unit that the quantity is read in. It reports
// whether the text is a finite number and a unit of that quantity.
func parseWithUnit(text string, q vocabulary.Quantity) (x float64, ok bool) {
	number, factor, hasUnit := cutUnit(text, q)
	if !hasUnit {
		return 0, false
	}
	x, err := strconv.ParseFloat(number, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, false
	}
	return x * factor, true
}

// mayBeLength reports whether a cell is a number, with or without a unit of length.
func mayBeLength(cell string) bool {
	if number, _, hasUnit := cutUnit(cell, vocabulary.Length); hasUnit {
		return textfile.IsNumber(number)
	}
	return textfile.IsNumber(cell)
}

// lengthIn reads a length in km. The length's own unit counts first, as in "80 km". Next comes the
// unit that another attribute names, and last kmPer.
func lengthIn(length, unit *tree.Value, kmPer float64) (km float64, given bool, err error) {
	if name := unit.String(); name != "" {
		var known bool
		kmPer, known = vocabulary.Length.Factor(vocabulary.Fold(withoutNamespace(name)))
		if !known {
			return 0, false, textfile.Errorf(unit.Line, "unknown unit of length %s: use %s", textfile.Quote(name), vocabulary.Length.Units())
		}
	}
	if km, ok := parseWithUnit(length.String(), vocabulary.Length); ok {
		return km, true, nil
	}
	km, given, err = length.Number()
	return km * kmPer, given, err
}

// isChosen reports whether it was the user who gave the meaning to one of the headings.
func isChosen(h *vocabulary.Header, m *vocabulary.Meaning) bool {
	return h.Has(m) && h.Column(m).Evidence == vocabulary.Chosen
}

// joinNames joins names by bars. It leaves out empty ones, and those that hold a bar themselves.
func joinNames(names []string) string {
	isUnfit := func(name string) bool { return name == "" || strings.Contains(name, "|") }
	return strings.Join(slices.DeleteFunc(slices.Clone(names), isUnfit), "|")
}
