package sim

import (
	"slices"

	"github.com/flexgrid-go/eon/sim/internal/stats"
	"github.com/flexgrid-go/eon/spectrum"
)

// Result is what one strategy did at one load. [Result.Estimate] gives its metrics.
//
// To store results, use [WriteCSV] or the ResultFile of an [Experiment]. Package json would keep
// only the exported fields, and so lose the metrics.
type Result struct {
	// Strategy is the name of the [Contender].
	Strategy string
	// Load is the offered load in Erlang. For a trace, it is measured.
	Load float64
	// LoadHalfWidth is the half-width of the load's confidence interval, if [Capacity] found
	// the load.
	LoadHalfWidth float64
	// Replications is how many replications were run.
	Replications int
	// Requests and Blocked are totals over all the replications, without their warm-ups.
	Requests, Blocked int64
	// Group names the class or node pair of a result from [Result.Groups].
	Group string `json:",omitzero"`

	samples []tally // one for each replication, or for each batch of a single replication
	total   tally   // of the samples

	// From the experiment.
	by         Breakdown
	bands      []string
	seed       uint64
	confidence float64
	warnings   []string

	fairness      float64
	whole         *Result // the result that this is a group of, if it is one
	boundBlocking float64 // the blocking of a result from Bound.At
}

func newResult(p *plan, at point, samples []tally) Result {
	r := Result{
		Strategy:     p.Strategies[at.contender],
		Load:         at.load,
		Replications: at.replications,
		by:           Breakdown(p.By),
		bands:        p.Bands,
		seed:         p.Seed,
		confidence:   p.Confidence,
	}.withSamples(samples)
	r.fairness = r.total.Groups.Fairness()
	return r
}

// withSamples returns a copy of r that has those samples, and their totals.
func (r Result) withSamples(samples []tally) Result {
	r.samples = samples
	r.total = stats.Sum(samples)
	r.Requests = r.total.Requests
	r.Blocked = r.total.Blocked
	if r.Load == traceLoad && r.total.Time > 0 {
		r.Load = r.total.Holding / r.total.Time
	}
	return r
}

// bandOf returns the index of the band whose [BandUtilization] the metric is, or -1.
func (r Result) bandOf(m Metric) int {
	return slices.IndexFunc(r.bands, func(band string) bool { return BandUtilization(band) == m })
}

func (r Result) hasMetric(m Metric) bool { return slices.Contains(Metrics(), m) || r.bandOf(m) >= 0 }

// BlockedBy returns how many requests were blocked for a reason, over all the replications.
func (r Result) BlockedBy(reason spectrum.Reason) int64 {
	i := int(reason) - 1
	if i < 0 || i >= len(r.total.BlockedBy) {
		return 0
	}
	return r.total.BlockedBy[i]
}

// Warnings returns what a reader of the result should know about the result files that it was
// resumed or merged from, one line for each matter. All results of one call to [Run], [Capacity] or
// [Merge] have the same warnings.
//
// A file gets a warning if some of its replications come from a release that may have given other
// counts. That concerns runs with protection, several carriers, failures or GNPy's equipment. Those
// replications still count. To have all of them follow this release's rules, run again into a new file.
func (r Result) Warnings() []string { return slices.Clone(r.warnings) }
