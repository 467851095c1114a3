package demandfile

import (
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/internal/input/textfile"
)

// benchmark reads one form of benchmark, whose first row has counts in place of headings.
type benchmark func(r *reader, rows []textfile.Row) (*File, error)

// benchmarkOf recognizes a benchmark by the widths of its first two rows. It returns nil for any
// other table.
func benchmarkOf(rows []textfile.Row) benchmark {
	if len(rows) < 2 {
		return nil
	}
	switch [2]int{len(wholeNumbers(rows[0])), len(wholeNumbers(rows[1]))} {
	case [2]int{2, 3}:
		return (*reader).readRSAInstance
	case [2]int{3, 2}:
		if len(rows[len(rows)-1].Cells) == 2 { // Otherwise it is a list or a square with a short row.
			return (*reader).readRWAInstance
		}
	case [2]int{1, 2}:
		return (*reader).readRWATraffic
	}
	return nil
}

// wholeNumbers returns the cells of a row, or nil unless all are whole numbers of 0 or more.
func wholeNumbers(row textfile.Row) (numbers []int) {
	for _, cell := range row.Cells {
		n, isWhole := textfile.Whole(cell)
		if !isWhole || n < 0 {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// readRSAInstance reads an instance of RSAinstances (Bianchetti and Marenco). Its first row has the
// numbers of slots and of demands. Each other row has a source, a target and a number of slots.
func (r *reader) readRSAInstance(rows []textfile.Row) (*File, error) {
	counts := wholeNumbers(rows[0])
	l := r.newList()
	if r.Purpose == Requests {
		l.warn(fmt.Sprintf("the instance is meant for links of %d slots, which this file does not set: give -slots %[1]d", counts[0]))
	}
	return r.readCounted(l, rows[0], counts[1], rows[1:], []string{"source", "target", "slots"})
}

// readRWAInstance reads an instance of min-RWA. Its first row has the numbers of nodes, links and
// demands. The links follow, and then the demands, each as two nodes.
func (r *reader) readRWAInstance(rows []textfile.Row) (*File, error) {
	counts := wholeNumbers(rows[0])
	links := counts[1]
	if links >= len(rows) {
		return nil, rows[0].Errorf(-1, "the file announces %d links, but only %d rows follow", links, len(rows)-1)
	}
	l := r.newList()
	l.warn(fmt.Sprintf("the file is taken as an instance of min-RWA, so its first %d pairs are links and no demands", links))
	return r.readCounted(l, rows[0], counts[2], rows[1+links:], []string{"source", "target"})
}

// readRWATraffic reads the demands of min-RWA in a file of their own: their number, and then the two
// nodes of each.
func (r *reader) readRWATraffic(rows []textfile.Row) (*File, error) {
	return r.readCounted(r.newList(), rows[0], wholeNumbers(rows[0])[0], rows[1:], []string{"source", "target"})
}

// readCounted reads the demands of a benchmark, whose top row announces their count.
func (r *reader) readCounted(l *list, top textfile.Row, count int, rows []textfile.Row, columns []string) (*File, error) {
	if len(rows) != count {
		return nil, top.Errorf(-1, "the file announces %d demands, but has %d", count, len(rows))
	}
	slotsColumn := slices.Index(columns, "slots")
	if slotsColumn < 0 && r.Purpose == Requests {
		l.warn(OneSlotEach)
	}
	demands := make([]namedDemand, len(rows))
	for i, row := range rows {
		numbers := wholeNumbers(row)
		if len(numbers) != len(columns) {
			return nil, row.Errorf(-1, "expected %d whole numbers: %v", len(columns), columns)
		}
		demands[i] = namedDemand{from: row.Cell(0), to: row.Cell(1), line: row.Line, Demand: Demand{Size: 1, InSlots: true}}
		if slotsColumn >= 0 {
			demands[i].Size = float64(numbers[slotsColumn])
		}
	}
	return r.resolve(l, demands, r.byNameOrPosition(l, demands))
}
