package kernel

import "math/bits"

// Kind is the lightpaths of one signal on a path.
type Kind struct{ Width, Weight, SignalSlots uint32 }

// Header is the words of a record before the mask of its kind's starts: one with the weight
// above the width, and then the number of starts.
const Header = 2

// Recorder works out the starts of the kinds.
type Recorder struct {
	// Kinds has those of each path, from the narrowest.
	Kinds [][]Kind
	// Permitted has, by signal, its starts on an empty core.
	Permitted [][]uint64
	// A mask has Size words. The bits AboveTop of the last count as free, for a guard that is waived.
	Size     int
	AboveTop uint64
}

// Record rewrites the records of a set of paths, which must have room for one of each kind. A kind with
// no start gets none. It uses up the paths' masks of free slots.
func (r *Recorder) Record(records [][]uint64, masks, paths []uint64) {
	if hasAssembly {
		recordAsm(r, records, masks, paths)
	} else {
		recordGo(r, records, masks, paths)
	}
}

func recordGo(r *Recorder, records [][]uint64, masks, paths []uint64) {
	for j, set := range paths {
		for ; set != 0; set &= set - 1 {
			path := j<<6 + bits.TrailingZeros64(set)
			runs := masks[path*r.Size:][:r.Size]
			runs[r.Size-1] |= r.AboveTop
			records[path] = recordPath(records[path][:0], r.Kinds[path], r.Permitted, runs)
		}
	}
}

// recordPath erodes the free runs a little more for each kind.
func recordPath(records []uint64, kinds []Kind, permitted [][]uint64, runs []uint64) []uint64 {
	width := uint32(1)
	for _, k := range kinds {
		for width < k.Width {
			by, above := min(width, k.Width-width, 63), ^uint64(0)
			for j := len(runs) - 1; j >= 0; j-- {
				runs[j], above = runs[j]&(runs[j]>>(by&63)|above<<(-by&63)), runs[j]
			}
			width += by
		}
		r, n := records[len(records):][:Header+len(runs)], 0
		for j, x := range permitted[k.SignalSlots] {
			x &= runs[j]
			r[Header+j], n = x, n+bits.OnesCount64(x)
		}
		if n == 0 {
			break // nor has a wider kind any start
		}
		r[0], r[1], records = uint64(k.Weight)<<32|uint64(width), uint64(n), records[:len(records)+len(r)]
	}
	return records
}

// Starts prices the starts that a block takes, where they all lie in the 64 slots below its end.
type Starts struct {
	// Worth is that of each number of starts.
	Worth []int64
	// A record has Stride words. Those 64 slots are the bits High of its word Word, and Low of the one before.
	Stride, Word int
	High, Low    uint64
	// Taken has, by width, the bits of them that the block takes.
	Taken [65]uint64
}

// Loss returns the weighted worth that the records of a set of paths lose. It stops once it has
// enough, and leaves in the set the paths that it did not count.
func (s *Starts) Loss(records [][]uint64, paths []uint64, enough int64) int64 {
	if hasAssembly {
		return startsLossAsm(s, records, paths, enough)
	}
	return startsLossGo(s, records, paths, enough)
}

func startsLossGo(s *Starts, records [][]uint64, paths []uint64, enough int64) (lost int64) {
	for j, set := range paths {
		for ; set != 0 && lost < enough; set &= set - 1 {
			r := records[j<<6+bits.TrailingZeros64(set)]
			for at := 0; at < len(r); at += s.Stride {
				x := r[at+s.Word]&s.High | r[at+s.Word-1]&s.Low
				n, taken := int(r[at+1]), bits.OnesCount64(x&s.Taken[uint32(r[at])])
				lost += int64(r[at]>>32) * (s.Worth[n] - s.Worth[n-taken])
			}
		}
		paths[j] = set
	}
	return lost
}
