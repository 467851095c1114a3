package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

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

	least      float64 // the blocking of a Bound
	bands      []string
	seed       uint64
	confidence float64
	total      tally
	samples    []tally // replications, or the batches of a lone one
}

// Estimate is a mean and the half-width of its confidence interval.
type Estimate struct{ Mean, HalfWidth float64 }

// String gives both, as in "0.0243 ± 0.0004".
func (e Estimate) String() string { return fmt.Sprintf("%.3g ± %.2g", e.Mean, e.HalfWidth) }

func newResult(p *plan, at point, samples []tally) Result {
	r := Result{Strategy: p.Strategies[at.contender], Load: at.load, Replications: at.replications, bands: p.Bands, seed: p.Seed, confidence: p.Confidence}
	return r.over(samples)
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

// Estimate returns a metric, with a Student-t interval over the replications. A
// metric with nothing to average over is 0, and an unknown one is NaN. [SlotBlocking] and
// [EndToEndUtilization] leave out the replications of a result file that lack their sums,
// and are NaN if all do.
//
// If no request was blocked, or all were, the replications agree and that interval
// is empty. The half-width of blocking is then the exact binomial bound, about
// 3.7 / Requests at 95%. Blocking comes in bursts, so take it as optimistic.
func (r Result) Estimate(m Metric) Estimate {
	if !r.has(m) {
		return Estimate{math.NaN(), math.NaN()}
	}
	if r.least > 0 && m == RequestBlocking {
		return Estimate{Mean: r.least}
	}
	if m.isLate() && slices.ContainsFunc(r.samples, lacksLateSums) {
		r = r.over(slices.DeleteFunc(slices.Clone(r.samples), lacksLateSums))
		if len(r.samples) < 2 {
			num, den := m.ratio(&r.total)
			return Estimate{num / den, math.NaN()}
		}
	}
	mean, residuals := r.residuals(m)
	if m.isBlocking() && r.Requests > 0 && (r.Blocked == 0 || r.Blocked == r.Requests) {
		return Estimate{mean, -math.Expm1(math.Log((1-r.confidence)/2) / float64(r.Requests))}
	}
	return Estimate{mean, halfWidth(residuals, r.confidence)}
}

func lacksLateSums(t tally) bool { return t.OfferedSlots == 0 }

// Difference returns a metric of r less that of the baseline. As both saw the same
// requests, it pairs their replications, and the interval is narrower than their own
// would suggest: they differ if it excludes 0. If one has more replications, the
// extra ones are left out. It is an error if they did not see the same requests.
func (r Result) Difference(baseline Result, m Metric) (Estimate, error) {
	if !r.has(m) {
		return Estimate{}, fmt.Errorf("sim: unknown metric %q (choose from %v)", m, Metrics())
	}
	n := min(len(r.samples), len(baseline.samples))
	a, b := r.over(r.samples[:n]), baseline.over(baseline.samples[:n])
	if n == 0 || a.seed != b.seed || a.Load != b.Load || a.Requests != b.Requests || a.total.Holding != b.total.Holding {
		return Estimate{}, errors.New("sim: the two results are not of the same requests, so they cannot be paired")
	}
	if m.isLate() && slices.ContainsFunc(slices.Concat(a.samples, b.samples), lacksLateSums) {
		return Estimate{}, fmt.Errorf("sim: some replications are from a result file that lacks %s", m)
	}
	if m.isBlocking() && a.Blocked == 0 && b.Blocked == 0 {
		return a.Estimate(m), nil
	}
	meanA, residuals := a.residuals(m)
	meanB, others := b.residuals(m)
	for i, other := range others {
		residuals[i] -= other
	}
	return Estimate{meanA - meanB, halfWidth(residuals, r.confidence)}, nil
}

// residuals returns a ratio of totals, and each sample's deviation from it to
// first order. With equal denominators, that is the sample's ratio less the mean.
func (r Result) residuals(m Metric) (mean float64, residuals []float64) {
	residuals = make([]float64, len(r.samples))
	ratio := m.ratio
	if band := r.bandOf(m); band >= 0 {
		ratio = func(t *tally) (num, den float64) { return t.BandArea[band], t.Time }
	}
	num, den := ratio(&r.total)
	if den == 0 {
		return 0, residuals
	}
	mean = num / den
	for i := range r.samples {
		n, d := ratio(&r.samples[i])
		residuals[i] = (n - float64(mean*d)) * float64(len(r.samples)) / den
	}
	return mean, residuals
}

func halfWidth(residuals []float64, confidence float64) float64 {
	n := float64(len(residuals))
	if n < 2 {
		return 0
	}
	squares := 0.0
	for _, r := range residuals {
		squares += float64(r * r)
	}
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1 + confidence) / 2)
	return t * math.Sqrt(squares/(n-1)/n)
}
