package demandfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// maxDemands keeps a file from exhausting memory.
const maxDemands = 1_000_000

// collector gathers the demands of a structured document. Each is a list of attributes, whose keys
// get their meanings as the headings of a table do.
type collector struct {
	*reader
	*list
	named []namedDemand
	// needsSize is set for a format in which every demand has a size.
	needsSize bool
	// unit is the unit that the file names for all its demands, or "".
	unit string

	keys *vocabulary.Keys
	// mayHoldSize has the unused attributes of each list of keys that has no size.
	mayHoldSize map[*vocabulary.Header][]int
	// factor converts a value whose key names no unit. It is 0 until such a value is met.
	factor      float64
	hasBarePair bool
}

func (r *reader) newCollector() *collector {
	return &collector{
		reader:      r,
		list:        r.newList(),
		keys:        vocabulary.NewKeys(r.Choices, r.Purpose.meanings()...),
		mayHoldSize: make(map[*vocabulary.Header][]int),
	}
}

// match returns the meanings of a demand's keys.
func (c *collector) match(keys []string) (*vocabulary.Header, error) {
	h, err := c.keys.Match(keys)
	if err != nil {
		return nil, err
	}
	dropDoubtfulRate(h)
	for _, end := range []*vocabulary.Meaning{vocabulary.Source, vocabulary.Target} {
		if !h.Has(end) {
			return nil, fmt.Errorf("a demand lacks its source or its target: %w", h.Lacks(end))
		}
	}
	return h, nil
}

// read returns the demand that has the attributes.
func (c *collector) read(attributes []*tree.Value, line int) (d namedDemand, err error) {
	keys := make([]string, len(attributes))
	for i, a := range attributes {
		keys[i] = strings.TrimPrefix(a.Key, "@")
	}
	h, err := c.match(keys)
	if err != nil {
		return d, textfile.Errorf(line, "%w", err)
	}
	d.line = line
	d.from = idOf(attributes[h.Column(vocabulary.Source).Index])
	d.to = idOf(attributes[h.Column(vocabulary.Target).Index])

	for _, m := range c.Purpose.sizes() {
		if column := h.Column(m); column.Index >= 0 && !attributes[column.Index].IsEmpty() {
			d.InSlots = m == vocabulary.Slots
			d.Size, err = c.size(attributes[column.Index], m, column)
			return d, err
		}
	}
	if c.needsSize || slices.ContainsFunc(c.Purpose.sizes(), h.Has) {
		return d, textfile.Errorf(line, "a demand has no value")
	}
	if _, isKnown := c.mayHoldSize[h]; !isKnown {
		c.mayHoldSize[h] = sizeCandidates(h, keys)
	}
	for _, i := range c.mayHoldSize[h] {
		if mayBeSize(keys[i], attributes[i].Text) {
			return d, textfile.Errorf(line, "%w", lacksSize(h, c.Purpose.sizes(), keys[i]))
		}
	}
	c.hasBarePair = true
	d.Demand = Demand{Size: 1, InSlots: true}
	return d, nil
}

// size reads a value that has one of the meanings of a size.
func (c *collector) size(value *tree.Value, m *vocabulary.Meaning, column vocabulary.Column) (float64, error) {
	if m == vocabulary.Slots {
		slots, isWhole := textfile.Whole(value.String())
		if !isWhole || slots < 0 {
			return 0, textfile.Errorf(value.Line, "slots %s is not a whole number of 0 or more", vocabulary.Quote(value.String()))
		}
		return float64(slots), nil
	}
	namesUnit := column.Unit != "" || column.Evidence != vocabulary.Vague
	if m == vocabulary.Gbps && namesUnit {
		x, _, err := value.Number()
		return vocabulary.Scale(x, column.Factor), err
	}
	return c.plainValue(value)
}

// plainValue reads a value that is in the unit of the whole file.
func (c *collector) plainValue(value *tree.Value) (float64, error) {
	if c.factor == 0 {
		c.factor = c.gbpsPer(c.unit)
	}
	x, _, err := value.Number()
	return vocabulary.Scale(x, c.factor), err
}

func (c *collector) keep(d namedDemand) error {
	if len(c.named) == maxDemands {
		return textfile.Errorf(d.line, "demands exceed the limit of %d", maxDemands)
	}
	c.named = append(c.named, d)
	return nil
}

// collect reads and keeps the demand that has the attributes.
func (c *collector) collect(attributes []*tree.Value, line int) error {
	d, err := c.read(attributes, line)
	if err != nil {
		return err
	}
	return c.keep(d)
}

// file looks up the nodes of the demands that were kept, and names the attributes that were not used.
func (c *collector) file(find finder) (*File, error) {
	if len(c.named) == 0 {
		return nil, errors.New("the file has no demands")
	}
	if c.hasBarePair && c.Purpose == Requests {
		c.warn(OneSlotEach)
	}
	c.warn(c.keys.UnusedWarning("demand attribute"))
	return c.resolve(c.list, c.named, find)
}

// idOf makes the numbers 1 and 1.0 the same ID.
func idOf(v *tree.Value) string {
	if v != nil && v.IsNumber {
		return strings.TrimSuffix(v.Text, ".0")
	}
	return v.String()
}
