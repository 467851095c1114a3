package demandfile

import (
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// OneSlotEach is the warning for requests that have no size, as in routing and wavelength assignment.
const OneSlotEach = "the demands have no size, so each is taken as one slot"

// Tally counts the rows, or the demands, of which one warning speaks.
type Tally struct {
	Count     int
	firstLine int
}

// Add counts one more, which stands on the given line.
func (t *Tally) Add(line int) {
	if t.Count == 0 {
		t.firstLine = line
	}
	t.Count++
}

// Warning returns what is said of the first one, with its line and the count. It returns "" if
// nothing was counted.
func (t Tally) Warning(what string) string {
	if t.Count == 0 {
		return ""
	}
	return fmt.Sprintf("line %d: %s (%d in all)", t.firstLine, what, t.Count)
}

// What is said of the things that a [Tally] counts.
const (
	ZeroIsSkipped  = "a demand of 0 is skipped"
	TotalIsSkipped = "a row of totals is skipped"
	LoopIsSkipped  = "a demand from a node to itself is skipped"
)

// list collects the demands of a file that is read whole.
type list struct {
	purpose      Purpose
	demands      []Demand
	warnings     []string
	zeros, loops Tally
}

func (r *reader) newList() *list { return &list{purpose: r.Purpose} }

// warn adds a warning, unless it is "".
func (l *list) warn(text string) {
	if text != "" {
		l.warnings = append(l.warnings, text)
	}
}

// add adds a demand, or counts it as skipped.
func (l *list) add(d Demand, line int) error {
	switch {
	case d.Size < 0:
		return textfile.Errorf(line, "%v %g is negative", l.purpose.sizes()[0], d.Size)
	case d.Size == 0:
		l.zeros.Add(line)
	case d.Source == d.Target:
		l.loops.Add(line)
	default:
		l.demands = append(l.demands, d)
	}
	return nil
}

// gbpsPer returns what converts the values of a file to the size of a [Demand]. It is given the unit
// that the file names, or "", and warns if it must assume one.
func (l *list) gbpsPer(unit string) float64 {
	if l.purpose == Weights {
		return 1
	}
	spelledOut := strings.NewReplacer("persecond", "ps", "persec", "ps") // SNDlib writes MBITPERSEC.
	if factor, known := vocabulary.Rate.Factor(spelledOut.Replace(vocabulary.Fold(unit))); known {
		return factor
	}
	if unit == "" {
		l.warn("the file names no unit for its demands, so they are taken as Gb/s")
	} else {
		l.warn(fmt.Sprintf("the unit %s is not a bit rate, so the demands are taken as Gb/s", vocabulary.Quote(unit)))
	}
	return 1
}

func (l *list) finish() *File {
	if l.purpose == Requests { // In a matrix, a weight of 0 is the usual way to say that there is no traffic.
		l.warn(l.zeros.Warning(ZeroIsSkipped))
	}
	l.warn(l.loops.Warning(LoopIsSkipped))
	return &File{Demands: l.demands, Warnings: l.warnings}
}
