// Package tree parses JSON, GML, XML and DOT into one kind of tree, so that the readers of users'
// files can treat all four alike. Unlike a Go map, the tree keeps the order of keys, and the line
// of each value for error messages.
//
// Begin with [ParseJSON], [ParseGML], [ParseXML] or [ParseDOT], and walk the result with
// [Value.Get] and [Value.Items].
package tree

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
)

// Limits on a tree. A value takes about 100 bytes, however short it is in its file.
const (
	MaxDepth  = 100
	MaxValues = 3_000_000
)

func errTooDeep(line int) error {
	return textfile.Errorf(line, "nesting exceeds the limit of %d", MaxDepth)
}

func errTooManyValues(line int) error {
	return textfile.Errorf(line, "the file exceeds the limit of %d values", MaxValues)
}

// Value is a node of the tree. It has either a Text or a list of Children, and a Key if its parent
// names it. Line is where it stands in its file. Every method accepts a nil Value, which stands for
// one that is absent, so calls can be chained.
type Value struct {
	Key      string
	Text     string
	Children []*Value
	Line     int
	// IsNumber tells a JSON number from a string.
	IsNumber bool
}

// Get returns the child with the first of the keys that any child has, or nil. Letter case is
// ignored, and so is a prefix that ends in a colon, such as an XML namespace.
func (v *Value) Get(keys ...string) *Value {
	for _, key := range keys {
		for _, child := range v.Items() {
			if child.Is(key) {
				return child
			}
		}
	}
	return nil
}

// Is reports whether the key of v matches key, by the rules of [Value.Get].
func (v *Value) Is(key string) bool {
	if v == nil || len(v.Key) < len(key) {
		return false
	}
	prefix := len(v.Key) - len(key)
	return (prefix == 0 || v.Key[prefix-1] == ':') && strings.EqualFold(v.Key[prefix:], key)
}

// All returns the children with a key.
func (v *Value) All(key string) (all []*Value) {
	for _, child := range v.Items() {
		if child.Is(key) {
			all = append(all, child)
		}
	}
	return all
}

// Items returns the children.
func (v *Value) Items() []*Value {
	if v == nil {
		return nil
	}
	return v.Children
}

// Keys returns the keys of the children, in their order.
func (v *Value) Keys() []string {
	keys := make([]string, len(v.Items()))
	for i, child := range v.Items() {
		keys[i] = child.Key
	}
	return keys
}

// Child returns the child at an index, or nil if there is none.
func (v *Value) Child(index int) *Value {
	if index < 0 || index >= len(v.Items()) {
		return nil
	}
	return v.Children[index]
}

// String returns the text of v, trimmed. For a list, it joins the texts of the items.
func (v *Value) String() string {
	if v == nil {
		return ""
	}
	if len(v.Children) == 0 {
		return strings.TrimSpace(v.Text)
	}
	var text strings.Builder
	v.join(&text)
	return text.String()
}

func (v *Value) join(text *strings.Builder) {
	if len(v.Children) == 0 {
		text.WriteString(v.String())
	}
	for i, child := range v.Children {
		if i > 0 {
			text.WriteByte(',')
		}
		child.join(text)
	}
}

// IsEmpty reports whether [Value.String] would return "", without the cost of joining a list.
func (v *Value) IsEmpty() bool {
	for len(v.Items()) == 1 {
		v = v.Children[0]
	}
	return len(v.Items()) == 0 && v.String() == ""
}

// True reports whether the text is "true" or "1".
func (v *Value) True() bool { return v.String() == "1" || strings.EqualFold(v.String(), "true") }

// Number parses v as a finite number. If v is absent, null or empty, given is false and there is no
// error.
func (v *Value) Number() (x float64, given bool, err error) {
	if v.IsEmpty() {
		return 0, false, nil
	}
	x, err = strconv.ParseFloat(v.String(), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, false, textfile.Errorf(v.Line, "%.60s %s is not a finite number", cmp.Or(v.Key, "value"), textfile.Quote(v.String()))
	}
	return x, true, nil
}

// builder puts a tree together, without recursion.
type builder struct {
	open   []*Value
	values int
}

func newBuilder() *builder { return &builder{open: []*Value{{Line: 1}}} }

func (b *builder) top() *Value { return b.open[len(b.open)-1] }

func (b *builder) add(v *Value) error {
	if b.values++; b.values > MaxValues {
		return errTooManyValues(v.Line)
	}
	b.top().Children = append(b.top().Children, v)
	return nil
}

func (b *builder) enter(v *Value) error {
	if len(b.open) > MaxDepth {
		return errTooDeep(v.Line)
	}
	err := b.add(v)
	b.open = append(b.open, v)
	return err
}

func (b *builder) leave() { b.open = b.open[:len(b.open)-1] }

// lineCounter gives the lines of rising offsets, in linear time.
type lineCounter struct {
	text         string
	offset, ends int
}

func (c *lineCounter) at(offset int) int {
	offset = min(max(offset, c.offset), len(c.text))
	c.ends += strings.Count(c.text[c.offset:offset], "\n")
	c.offset = offset
	return c.ends + 1
}
