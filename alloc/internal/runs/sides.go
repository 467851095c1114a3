package runs

// Sides tells which of the 64 slots in one word of a mask are the first of their run, and which the last.
type Sides struct{ first, last uint64 }

// SidesOf returns the sides of the runs in one word of a mask. Every member from the slot top
// upward counts as the last of a run.
func SidesOf(mask []uint64, word, top int) Sides {
	// These hold, at each slot, whether the mask has its neighbor on that side.
	below, above := mask[word]<<1, mask[word]>>1
	if word > 0 {
		below |= mask[word-1] >> 63
	}
	if word+1 < len(mask) {
		above |= mask[word+1] << 63
	}
	if belowTop := top - word<<6; belowTop < 64 {
		above &= 1<<max(belowTop, 0) - 1
	}
	return Sides{first: mask[word] &^ below, last: mask[word] &^ above}
}

// Ends returns, as a word, the slots that are the first or the last of a run. With onlySingles it
// returns those that are both.
func (s Sides) Ends(onlySingles bool) uint64 {
	if onlySingles {
		return s.first & s.last
	}
	return s.first | s.last
}

// IsFirst reports whether a slot of the word is the first of a run.
func (s Sides) IsFirst(slot int) bool { return s.first>>(uint(slot)&63)&1 != 0 }

// IsLast reports whether a slot of the word is the last of a run.
func (s Sides) IsLast(slot int) bool { return s.last>>(uint(slot)&63)&1 != 0 }
