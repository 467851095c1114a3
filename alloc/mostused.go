package alloc

import (
	"math/bits"

	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
)

// MostUsedFit takes the start whose signal slots are busy on the most links of the
// whole network, on the same core; the lowest such start. The cost is minus that
// number of links, averaged over the signal's slots.
func MostUsedFit() Fit { return new(mostUsed).place }

type mostUsed struct {
	busyBelow []int // busyBelow[s] sums the busy links over the slots below s
}

func (f *mostUsed) place(c *Candidate) (start int, cost float64, ok bool) {
	starts := c.Starts()
	if !words.Any(starts.Words()) {
		return 0, 0, false
	}
	f.busyBelow = append(f.busyBelow[:0], 0)
	for i := range starts.Words() {
		f.busyBelow = appendBusy(f.busyBelow, c.View, c.Core, i)
	}
	most, busyBelow := -1, f.busyBelow
	for run := range starts.Runs() {
		for s := run.Start; s < run.End; s++ {
			if busy := busyBelow[s+c.SignalSlots] - busyBelow[s]; busy > most {
				start, most = s, busy
			}
		}
	}
	return start, -float64(most) / float64(c.SignalSlots), true
}

// appendBusy extends running sums by the 64 slots of word i. It counts in eight
// words of eight one-byte counters each, emptied before a byte can overflow.
func appendBusy(sums []int, v *spectrum.View, core, i int) []int {
	const everyByte = 0x0101010101010101
	var counts [64]int
	var bytes [8]uint64
	for row, l := range v.Rows() {
		busy := ^v.FreeWord(l, core, i)
		for bit := range bytes {
			bytes[bit] += busy & everyByte
			busy = bits.RotateLeft64(busy, -1)
		}
		if row&127 == 127 || row == v.NumRows()-1 {
			for slot := range counts {
				counts[slot] += int(bytes[slot&7] >> (slot &^ 7) & 0xff)
			}
			bytes = [8]uint64{}
		}
	}
	sum := sums[len(sums)-1]
	for _, n := range counts {
		sum += n
		sums = append(sums, sum)
	}
	return sums
}
