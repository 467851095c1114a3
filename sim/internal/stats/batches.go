package stats

const maxBatches = 32

// Batches cuts a run of unknown length into equal batches, by joining neighbors
// whenever there are maxBatches. With Size 0 the run stays whole.
type Batches struct {
	Size int64
	full []Tally
}

// Add takes a full batch.
func (b *Batches) Add(t Tally) {
	if b.full = append(b.full, t); len(b.full) < maxBatches {
		return
	}
	for i := range maxBatches / 2 {
		b.full[i] = b.full[2*i]
		b.full[i].Add(b.full[2*i+1])
	}
	b.full, b.Size = b.full[:maxBatches/2], 2*b.Size
}

// Finish joins the rest of the run to the last batch.
func (b *Batches) Finish(rest Tally) []Tally {
	if len(b.full) == 0 {
		return []Tally{rest}
	}
	b.full[len(b.full)-1].Add(rest)
	return b.full
}

// BatchesOf returns how many batches a run of that many requests ends with.
func BatchesOf(requests int64) int {
	for requests >= maxBatches {
		requests /= 2
	}
	return int(requests)
}
