package topoio

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// Columns is the user's last word on what the headings of a file mean. It serves the columns of a
// table, and the attributes in JSON, XML, GML and DOT. Use it for a heading that a reader warns of
// as unused, or that it takes for something else. docs/formats.md lists the meanings.
//
// One Columns may be given to all the readers of a run, also at the same time. Each takes the
// choices that suit its file. The zero value has no choices, and so has a nil pointer. A pointer to
// a Columns is a [flag.Value].
type Columns vocabulary.Choices

func (c *Columns) choices() *vocabulary.Choices { return (*vocabulary.Choices)(c) }

// Set gives a heading a meaning. The choice is written as MEANING=HEADING, as in "avoid=Keep out".
// The meaning "ignore" leaves a column out without a warning. It is an error if no column can have
// that meaning. Do not call Set while a reader is using c.
func (c *Columns) Set(choice string) error {
	if c == nil {
		return errors.New("topoio: the Columns are nil")
	}
	return c.choices().Add(choice)
}

// Unused returns the choices that no reader has had a use for so far. Once all files are read, these
// are likely to be misspelled.
func (c *Columns) Unused() []string { return c.choices().Unused() }

// String returns the choices, joined by commas.
func (c *Columns) String() string { return strings.Join(c.choices().All(), ", ") }

// MarshalJSON writes the choices as a list of texts for [Columns.Set].
func (c *Columns) MarshalJSON() ([]byte, error) {
	return json.Marshal(append([]string{}, c.choices().All()...))
}

// UnmarshalJSON replaces the choices by those of a list that [Columns.MarshalJSON] wrote.
func (c *Columns) UnmarshalJSON(data []byte) error {
	var choices []string
	if c == nil || json.Unmarshal(data, &choices) != nil {
		return errors.New(`columns are a list of texts, such as ["avoid=Keep out"]`)
	}
	var read Columns
	for _, choice := range choices {
		if err := read.Set(choice); err != nil {
			return err
		}
	}
	*c = read
	return nil
}
