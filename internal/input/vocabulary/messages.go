package vocabulary

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Quote quotes text for a message, cut short if it is long.
func Quote(text string) string {
	if len(text) > 60 {
		return fmt.Sprintf("%.50q...", text)
	}
	return strconv.Quote(text)
}

// List quotes names for a message. It leaves out empty ones, and only counts those past a hundred.
func List(names []string) string {
	const mostNames = 100
	var quoted []string
	for i, name := range names {
		if len(quoted) == mostNames {
			return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-i)
		}
		if name != "" {
			quoted = append(quoted, Quote(name))
		}
	}
	return strings.Join(quoted, ", ")
}

// advice ends a message about one heading. It lists them all, and shows the flag.
func (h *Header) advice(m *Meaning, heading string) string {
	return fmt.Sprintf(" (the headings are %s; to say which column holds it, give -column %v=%s)", List(h.headings), m, Quote(heading))
}

// Lacks returns the error for a header that has no column with any of the meanings, which are
// alternatives.
func (h *Header) Lacks(meanings ...*Meaning) error {
	heading := "HEADING"
	if unused := h.Unused(); len(unused) == 1 {
		heading = Quote(unused[0])
	}
	return fmt.Errorf("the header lacks %s (it has %s; to say which column holds it, give -column %v=%s)",
		strings.Join(namesOf(meanings), " or "), List(h.headings), meanings[0], heading)
}

// Guess returns a warning if a column has its meaning on weak evidence, and otherwise "".
func (h *Header) Guess(m *Meaning) string {
	if !h.Has(m) || h.Column(m).Evidence < ByUnit {
		return ""
	}
	heading := h.Heading(m)
	warning := fmt.Sprintf("%s is taken as the %v%s", Quote(heading), m, h.advice(m, heading))
	if m.optional {
		warning += ". To leave it out, give -column ignore=" + Quote(heading)
	}
	return warning
}

// UnusedWarning returns the one warning that names the unused headings, or "" if there are none.
// The noun is what they head, such as "column".
func (h *Header) UnusedWarning(noun string) string {
	return UnusedWarning(noun, h.Unused(), h.headings, h.wanted)
}

// UnusedWarning is [Header.UnusedWarning] for headings that were gathered from many objects, such
// as the attributes of all links. It is given all that were found, and the meanings that they may have.
func UnusedWarning(noun string, unused, found []string, wanted []*Meaning) string {
	if len(unused) == 0 {
		return ""
	}
	subject := fmt.Sprintf("the %s %s is", noun, List(unused))
	if len(unused) > 1 {
		subject = fmt.Sprintf("the %ss %s are", noun, List(unused))
	}
	return fmt.Sprintf("%s not used (found: %s). To use one, give -column MEANING=%s, where MEANING is %s or %s",
		subject, List(found), Quote(unused[0]), strings.Join(namesOf(wanted), ", "), ignore)
}

// namesOf returns the names of the meanings, each once.
func namesOf(meanings []*Meaning) (names []string) {
	for _, m := range meanings {
		if !slices.Contains(names, m.name) {
			names = append(names, m.name)
		}
	}
	return names
}
