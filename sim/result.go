package sim

import (
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// Result is what one strategy did at one load. To store results, use [WriteCSV] or
// [Experiment].ResultFile: package json sees only the counts.
type Result struct {
	Strategy string
	// Load is the offered load in Erlang. That of a trace is measured.
	Load float64
	// LoadHalfWidth is the half-width of its interval, after [Capacity].
	LoadHalfWidth float64
	Replications  int
	// Requests and Blocked are totals over the replications.
	Requests, Blocked int64
	// Group names the class or node pair of a result from [Result.Groups].
	Group string `json:",omitzero"`

	by         Breakdown
	whole      *Result // of a group
	fairness   float64
	least      float64 // the blocking of a Bound
	bands      []string
	seed       uint64
	confidence float64
	total      tally
	samples    []tally // replications, or the batches of a lone one
}

func newResult(p *plan, at point, samples []tally) Result {
	r := Result{Strategy: p.Strategies[at.contender], Load: at.load, Replications: at.replications, by: Breakdown(p.By), bands: p.Bands, seed: p.Seed, confidence: p.Confidence}
	r = r.over(samples)
	r.fairness = fairnessOf(r.total.Groups)
	return r
}

// over returns r with its totals taken over the samples.
func (r Result) over(samples []tally) Result {
	r.samples, r.total = samples, tally{}
	for _, s := range samples {
		r.total.Add(s)
	}
	r.Requests, r.Blocked = r.total.Requests, r.total.Blocked
	if r.Load == traceLoad && r.total.Time > 0 {
		r.Load = r.total.Holding / r.total.Time
	}
	return r
}

func (r Result) bandOf(m Metric) int {
	return slices.IndexFunc(r.bands, func(band string) bool { return BandUtilization(band) == m })
}

func (r Result) has(m Metric) bool { return slices.Contains(Metrics(), m) || r.bandOf(m) >= 0 }

// BlockedBy returns how many requests were blocked for a reason.
func (r Result) BlockedBy(reason spectrum.Reason) int64 {
	if i := int(reason) - 1; i >= 0 && i < len(r.total.BlockedBy) {
		return r.total.BlockedBy[i]
	}
	return 0
}
