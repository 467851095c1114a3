package tracefile

import (
	"cmp"
	"errors"
	"io"
	"math"

	"github.com/flexgrid-go/eon/internal/input/demandfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
)

// maxQuantity is the most like demands that one row may stand for. It keeps a rate or an ID under
// the wrong heading from making a run that never ends.
const maxQuantity = 10_000

// maxRepeats is the most demands that quantities may add to the rows of a demand list. A plan holds
// every demand in memory, so a small file could otherwise exhaust it.
const maxRepeats = 1_000_000

// table reads the requests of a table with a header.
type table struct {
	rows *demandfile.Rows
	// times is nil for a demand list.
	times          *times
	hasConstraints bool
	// These columns are looked up once, as a trace may have millions of rows. Each may be -1.
	gbps, slots, quantity int

	zeros, unusedSlots demandfile.Tally
	// repeats counts the demands that quantities have added so far.
	repeats int
}

func readTable(rows *demandfile.Rows, warner *Warner, yield func(arrivals.Arrival, error) bool) error {
	times, err := findTimes(rows, warner)
	if err := cmp.Or(err, rows.Err()); err != nil {
		return err
	}
	// In a timed trace, a column headed "count" is more likely to number the requests than to repeat them.
	if times != nil && rows.Column(vocabulary.Count).Evidence == vocabulary.Vague {
		rows.Drop(vocabulary.Count)
	}
	t := &table{
		rows:           rows,
		times:          times,
		hasConstraints: hasConstraints(rows),
		gbps:           rows.Column(vocabulary.Gbps).Index,
		slots:          rows.Column(vocabulary.Slots).Index,
		quantity:       rows.Column(vocabulary.Count).Index,
	}
	// The first row may yet refute the header, and a warning would then only distract from the error.
	first, err := rows.Next()
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	t.warnOfHeader(warner)
	if err == nil {
		err = t.yieldFrom(first, yield)
	}
	if errors.Is(err, io.EOF) {
		warner.warn(t.rowWarnings()...)
		return nil
	}
	warner.warnWith("; later rows are not counted", t.rowWarnings()...)
	return err
}

func (t *table) warnOfHeader(warner *Warner) {
	if !t.rows.HasSize() {
		warner.warn(demandfile.OneSlotEach)
	}
	if t.rows.Column(vocabulary.Gbps).Evidence == vocabulary.Vague {
		warner.warn(t.rows.Guess(vocabulary.Gbps) + ". It names no unit, so its values are taken as Gb/s")
	}
	warner.warn(t.rows.Guess(vocabulary.Count), t.rows.Guess(vocabulary.MaxKm), t.rows.Guess(vocabulary.DisjointGroup))
	warner.warn(t.rows.UnusedWarning("column"))
	if t.times != nil {
		warner.warn(t.times.guesses()...)
	}
}

func (t *table) rowWarnings() []string {
	return append(t.rows.Warnings(),
		t.zeros.Warning(demandfile.ZeroIsSkipped),
		t.rows.Totals.Warning(demandfile.TotalIsSkipped),
		t.unusedSlots.Warning("a request has both a rate and slots, and its slots are not used"))
}

// yieldFrom yields the arrivals of a row and of all later rows. It returns [io.EOF] after the last,
// and nil if the caller wanted no more.
func (t *table) yieldFrom(row demandfile.Row, yield func(arrivals.Arrival, error) bool) error {
	previous := math.Inf(-1)
	for {
		a, quantity, err := t.parse(row)
		if err != nil {
			return err
		}
		if quantity > 0 {
			if err := a.CheckTimes(previous); err != nil {
				return row.Errorf(-1, "%w", err)
			}
			previous = a.Time
		}
		for range quantity {
			if !yield(a, nil) {
				return nil
			}
		}
		row, err = t.rows.Next()
		if err != nil {
			return err
		}
	}
}

// parse returns a row's arrival, and how many times it is to be yielded.
func (t *table) parse(row demandfile.Row) (a arrivals.Arrival, quantity int, err error) {
	request, errSize := t.sizedRequest(row)
	quantity, errQuantity := t.quantityOf(row)
	if err := cmp.Or(errSize, errQuantity); err != nil {
		return a, 0, err
	}
	if quantity == 0 || request.Gbps == 0 && request.Slots == 0 {
		t.zeros.Add(row.Line)
		return a, 0, nil
	}
	if row.Source == row.Target {
		return a, 0, row.Errorf(-1, "source and target are both %s", vocabulary.Quote(t.rows.Text(row.Row, vocabulary.Source)))
	}

	a = arrivals.Arrival{Holding: arrivals.Forever, Request: request}
	if t.times != nil {
		a.Time, a.Holding, err = t.times.parse(row.Row)
	}
	if err == nil && t.hasConstraints {
		var c spectrum.Constraints
		c, err = readConstraints(t.rows, row.Row)
		a.Request = request.With(c)
	}
	return a, quantity, err
}

// sizedRequest returns a row's request with its rate or its slots, which may be 0.
func (t *table) sizedRequest(row demandfile.Row) (r spectrum.Request, err error) {
	r = spectrum.Request{Source: row.Source, Target: row.Target}
	if t.gbps < 0 && t.slots < 0 {
		r.Slots = 1
		return r, nil
	}
	slots := row.Cell(t.slots)
	if row.Cell(t.gbps) != "" || t.gbps >= 0 && slots == "" {
		r.Gbps, err = t.rows.Number(row.Row, vocabulary.Gbps)
		switch {
		case err != nil:
			return r, err
		case r.Gbps < 0:
			return r, row.Errorf(t.gbps, "gbps %g is not a positive rate", r.Gbps)
		case slots == "":
			return r, nil
		case r.Gbps > 0:
			t.unusedSlots.Add(row.Line)
			return r, nil
		}
	}
	count, isWhole := textfile.Whole(slots)
	if !isWhole || count < 0 {
		return r, row.Errorf(t.slots, "slots %s is not a positive whole number", vocabulary.Quote(slots))
	}
	r.Slots = count
	return r, nil
}

// quantityOf returns how many like demands a row stands for.
func (t *table) quantityOf(row demandfile.Row) (int, error) {
	cell := row.Cell(t.quantity)
	if cell == "" {
		return 1, nil
	}
	// Number knows whether this file's 1,000 is a thousand or one.
	x, err := t.rows.Number(row.Row, vocabulary.Count)
	if err != nil {
		return 0, err
	}
	if x < 0 || x > maxQuantity || x != math.Trunc(x) {
		return 0, row.Errorf(t.quantity, "quantity %s is not a whole number from 0 to %d", vocabulary.Quote(cell), maxQuantity)
	}
	t.repeats += max(int(x)-1, 0)
	if t.times == nil && t.repeats > maxRepeats {
		return 0, row.Errorf(t.quantity, "the quantities exceed the limit of %d added demands: if %s does not count like demands, give -column ignore=%[2]s",
			maxRepeats, vocabulary.Quote(t.rows.Heading(vocabulary.Count)))
	}
	return int(x), nil
}
