package vocabulary

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
)

// ignore is the meaning that the user gives to a column that no reader should use or warn of.
const ignore = "ignore"

// Choices are the meanings that the user has given to headings. They hold for every table of a run,
// so a choice that one table has no use for is no error. Instead, the choices remember which of them
// some table has used.
//
// The zero value and a nil pointer have no choices. Several readers may use the same Choices at once,
// but not while one is being added.
type Choices struct {
	list []*choice
}

type choice struct {
	meaning, heading string
	isUsed           atomic.Bool
}

func (c *choice) String() string { return c.meaning + "=" + c.heading }

// Add adds a choice, which is written as MEANING=HEADING.
func (c *Choices) Add(text string) error {
	name, heading, _ := strings.Cut(text, "=")
	heading = strings.TrimSpace(heading)
	if heading == "" {
		return fmt.Errorf("%s is not MEANING=HEADING, as in avoid=\"Keep out\"", Quote(text))
	}
	names := append(namesOf(allMeanings), ignore)
	i := slices.IndexFunc(names, func(known string) bool { return Fold(known) == Fold(name) })
	if i < 0 {
		return fmt.Errorf("no column can mean %s (choose from %s)", Quote(name), strings.Join(names, ", "))
	}
	c.list = append(c.list, &choice{meaning: names[i], heading: heading})
	return nil
}

// All returns the choices as [Choices.Add] takes them.
func (c *Choices) All() []string { return c.where(func(*choice) bool { return true }) }

// Unused returns the choices that no table has had a use for so far.
func (c *Choices) Unused() []string {
	return c.where(func(one *choice) bool { return !one.isUsed.Load() })
}

func (c *Choices) where(keep func(*choice) bool) (texts []string) {
	if c == nil {
		return nil
	}
	for _, one := range c.list {
		if keep(one) {
			texts = append(texts, one.String())
		}
	}
	return texts
}

// meaningOf returns which of the wanted meanings the user gave to a heading, or -1 if the user said
// to ignore it. The last choice counts, so that a flag overrides a scenario.
func (c *Choices) meaningOf(heading string, wanted []*Meaning) (index int, isChosen bool) {
	if c == nil {
		return -1, false
	}
	for _, one := range slices.Backward(c.list) {
		if !isSameHeading(one.heading, heading) {
			continue
		}
		index = slices.IndexFunc(wanted, func(m *Meaning) bool { return m.name == one.meaning })
		if index >= 0 || one.meaning == ignore {
			one.isUsed.Store(true)
			return index, true
		}
	}
	return -1, false
}

// isSameHeading forgives letter case, blanks and punctuation, unless a heading has nothing else.
func isSameHeading(a, b string) bool {
	folded := Fold(a)
	return a == b || folded != "" && folded == Fold(b)
}
