package words

// Counters is 64 small counts side by side: word b holds bit b of each. Seven bits
// count up to spectrum.MaxCores.
type Counters [7]uint64

// Add adds 1 to the counts whose bits are set.
func (c *Counters) Add(ones uint64) {
	for b := 0; ones != 0; b++ {
		c[b], ones = c[b]^ones, c[b]&ones
	}
}

// AtLeast returns the counts that are n or more.
func (c *Counters) AtLeast(n int) uint64 {
	enough := ^uint64(0) // judging by the bits seen so far
	for b, plane := range c {
		if n>>b&1 == 1 {
			enough &= plane
		} else {
			enough |= plane
		}
	}
	return enough
}

// Least narrows a set of counts that is not empty to its smallest, and returns that.
func (c *Counters) Least(among uint64) (smallest uint64, count int) {
	for b := len(c) - 1; b >= 0; b-- {
		if without := among &^ c[b]; without != 0 {
			among = without
		} else {
			count |= 1 << b
		}
	}
	return among, count
}
