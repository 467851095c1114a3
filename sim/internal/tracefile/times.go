package tracefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/demandfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

func timeMeanings() []*vocabulary.Meaning {
	return []*vocabulary.Meaning{vocabulary.Arrival, vocabulary.Holding, vocabulary.Departure}
}

// times reads when each request arrives, and how long it stays. The trace's unit of time is that of
// its first arrival. If that is a clock time, the unit is the second, and the first arrival is time 0.
type times struct {
	rows   *demandfile.Rows
	warner *Warner
	// end is the column of holding times, or else that of departures.
	arrival, end timeColumn

	first    timeValue
	hasFirst bool
}

type timeColumn struct {
	meaning *vocabulary.Meaning
	vocabulary.Column
	// seconds is the length of the heading's unit, or 0 if it has none that is known.
	seconds float64
}

// timeValue is the content of one cell.
type timeValue struct {
	value float64
	// seconds is the length of the value's unit, or 0 if that is not known.
	seconds float64
	// hasOwnUnit is set if the cell itself gives the unit, as 30 min and 00:30 do.
	hasOwnUnit bool
	isClock    bool
}

// findTimes returns the reader of a table's times, or nil if the table is a demand list.
func findTimes(rows *demandfile.Rows, warner *Warner) (*times, error) {
	end := vocabulary.Holding
	holding, departure := rows.Column(vocabulary.Holding), rows.Column(vocabulary.Departure)
	if departure.Index >= 0 && (holding.Index < 0 || departure.Evidence < holding.Evidence) {
		end = vocabulary.Departure
		rows.Drop(vocabulary.Holding)
	} else {
		rows.Drop(vocabulary.Departure)
	}
	if !rows.Has(vocabulary.Arrival) || !rows.Has(end) {
		return nil, checkHasNoTimes(rows)
	}

	t := &times{rows: rows, warner: warner, arrival: timeColumnOf(rows, vocabulary.Arrival), end: timeColumnOf(rows, end)}
	unitsDiffer := t.arrival.Unit != "" && t.end.Unit != "" && t.arrival.Unit != t.end.Unit
	if unitsDiffer && (t.arrival.seconds == 0 || t.end.seconds == 0) {
		return nil, rows.Top.Errorf(-1, "arrival and %v are in different units: use %s (the headings are %s)",
			end, vocabulary.Time.Units(), vocabulary.List(rows.Top.Cells))
	}
	return t, nil
}

func timeColumnOf(rows *demandfile.Rows, m *vocabulary.Meaning) timeColumn {
	c := timeColumn{meaning: m, Column: rows.Column(m)}
	c.seconds, _ = vocabulary.Time.Factor(c.Unit)
	return c
}

// checkHasNoTimes is for a table that lacks one of the two times. It refuses one that plainly speaks
// of time, because as a demand list it would never release a request.
func checkHasNoTimes(rows *demandfile.Rows) error {
	for _, m := range timeMeanings() {
		if rows.Column(m).Evidence == vocabulary.Vague {
			rows.Drop(m)
		}
	}
	var lack error
	switch {
	case rows.Has(vocabulary.Arrival):
		lack = rows.Lacks(vocabulary.Holding, vocabulary.Departure)
	case slices.ContainsFunc(timeMeanings(), rows.Has), slices.ContainsFunc(rows.Unused(), speaksOfTime):
		lack = rows.Lacks(vocabulary.Arrival)
	default:
		return nil
	}
	return fmt.Errorf("%w. A trace has two times. For a demand list, leave a time out with -column ignore=HEADING", lack)
}

func speaksOfTime(heading string) bool {
	timeWords := strings.Fields("arrival holding time duration lifetime departure timestamp")
	return slices.ContainsFunc(vocabulary.Words(heading), func(word string) bool { return slices.Contains(timeWords, word) })
}

// guesses returns the warnings about vague headings, such as start and end, which might be slots. An
// arrival's vague heading is not in doubt beside a plain holding time or departure.
func (t *times) guesses() []string {
	if t.end.Evidence != vocabulary.Vague {
		return nil
	}
	return []string{t.rows.Guess(t.arrival.meaning), t.rows.Guess(t.end.meaning)}
}

// parse returns a row's arrival time and holding time, in the trace's unit.
func (t *times) parse(row textfile.Row) (arrival, holding float64, err error) {
	start, errStart := t.read(row, &t.arrival)
	end, errEnd := t.read(row, &t.end)
	if err := cmp.Or(errStart, errEnd); err != nil {
		return 0, 0, err
	}
	isFirst := !t.hasFirst
	if isFirst {
		t.first = start
		t.hasFirst = true
	}
	arrival, err = t.instant(row, &t.arrival, start)
	if err != nil {
		return 0, 0, err
	}
	holding, err = t.holding(row, arrival, end)
	if err == nil && isFirst && start.isClock {
		t.warner.warn(fmt.Sprintf("the arrivals are clock times, so the trace counts in seconds from the first, %s", vocabulary.Quote(row.Cell(t.arrival.Index))))
	}
	return arrival, holding, err
}

func (t *times) holding(row textfile.Row, arrival float64, end timeValue) (float64, error) {
	if t.end.meaning == vocabulary.Holding {
		return t.convert(row, &t.end, end)
	}
	departure, err := t.instant(row, &t.end, end)
	if err == nil && departure < arrival {
		return 0, row.Errorf(t.end.Index, "departure %s is before its arrival, %s (past midnight, a clock time needs its date)",
			vocabulary.Quote(row.Cell(t.end.Index)), vocabulary.Quote(row.Cell(t.arrival.Index)))
	}
	return departure - arrival, err
}

func (t *times) read(row textfile.Row, c *timeColumn) (timeValue, error) {
	seconds, isClock, err := t.rows.Table.Clock(row, c.Index, c.meaning.String())
	if isClock || err != nil {
		return timeValue{value: seconds, seconds: 1, hasOwnUnit: true, isClock: true}, err
	}
	x, unit, err := t.rows.Table.NumberWithUnit(row, c.Index, c.meaning.String())
	if unit == "" || err != nil {
		return timeValue{value: x, seconds: c.seconds}, err
	}
	seconds, known := vocabulary.Time.Factor(vocabulary.Fold(unit))
	if !known {
		return timeValue{}, row.Errorf(c.Index, "%v has the unknown unit %s: use %s", c.meaning, vocabulary.Quote(unit), vocabulary.Time.Units())
	}
	return timeValue{value: x, seconds: seconds, hasOwnUnit: true}, nil
}

// instant returns an arrival or a departure as a time of the trace.
func (t *times) instant(row textfile.Row, c *timeColumn, v timeValue) (float64, error) {
	if v.isClock != t.first.isClock {
		return 0, row.Errorf(c.Index, "%v %s and the first arrival are not both clock times, nor both numbers: write them alike",
			c.meaning, vocabulary.Quote(row.Cell(c.Index)))
	}
	if v.isClock {
		return v.value - t.first.value, nil
	}
	return t.convert(row, c, v)
}

// convert returns a value in the trace's unit. A unit in only one of the two headings holds for both
// columns, but a unit in a cell says nothing of the other cells.
func (t *times) convert(row textfile.Row, c *timeColumn, v timeValue) (float64, error) {
	var lacksUnit *timeColumn
	switch {
	case v.seconds != 0 && t.first.seconds != 0:
		return vocabulary.Scale(v.value, v.seconds/t.first.seconds), nil
	case t.first.hasOwnUnit:
		lacksUnit = c
	case v.hasOwnUnit:
		lacksUnit = &t.arrival
	default:
		return v.value, nil
	}
	return 0, row.Errorf(lacksUnit.Index, "%v has no unit, so it cannot be compared with a clock time or a time that has one: "+
		"head its column \"%[1]v (min)\", with one of %s (the headings are %s)",
		lacksUnit.meaning, vocabulary.Time.Units(), vocabulary.List(t.rows.Top.Cells))
}
