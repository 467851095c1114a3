package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/flexgrid-go/eon/sim/internal/stats"
)

// Estimate is a mean and the half-width of its confidence interval.
type Estimate struct{ Mean, HalfWidth float64 }

// String gives both, as in "0.0243 ± 0.0004".
func (e Estimate) String() string { return fmt.Sprintf("%.3g ± %.2g", e.Mean, e.HalfWidth) }

// Estimate returns a metric, with a Student-t interval over the replications. A
// metric with nothing to average over is 0, and an unknown one is NaN. [SlotBlocking] and
// [EndToEndUtilization] leave out the replications of a result file that lack their sums,
// and are NaN if all do.
//
// Replications may agree by chance. So the interval of a share of counted events (blocking,
// [Rescued], [Interrupted], [Restored]) is never narrower than the binomial one of its
// counts. With no request blocked, or all, that is about 3.7 / Requests at 95%. Blocking
// comes in bursts, so take that bound as optimistic.
func (r Result) Estimate(m Metric) Estimate {
	switch {
	case !r.has(m):
		return Estimate{math.NaN(), math.NaN()}
	case r.whole != nil && !m.isOfRequests():
		return r.whole.Estimate(m)
	case r.least > 0 && m == RequestBlocking:
		return Estimate{Mean: r.least}
	case m.isLate() && slices.ContainsFunc(r.samples, lacksLateSums):
		if r = r.over(slices.DeleteFunc(slices.Clone(r.samples), lacksLateSums)); len(r.samples) < 2 {
			num, den := m.ratio(&r.total)
			return Estimate{num / den, math.NaN()}
		}
	}
	mean, residuals := r.residuals(m)
	return Estimate{mean, max(stats.HalfWidth(residuals, r.confidence), r.leastHalfWidth(m, mean))}
}

func lacksLateSums(t tally) bool { return t.OfferedSlots == 0 && t.Requests > 0 }

// leastHalfWidth is what the counts allow. An event counts for its mean weight.
func (r Result) leastHalfWidth(m Metric, mean float64) float64 {
	events, trials := m.counts(&r.total)
	least := stats.CountHalfWidth(events, trials, r.confidence)
	switch share := float64(events) / float64(trials); {
	case events <= 0 || events >= trials:
		return least
	case share <= 0.5:
		return least * mean / share
	default:
		return least * (1 - mean) / (1 - share)
	}
}

// Difference returns a metric of r less that of the baseline. As both saw the same
// requests, it pairs their replications, and the interval is narrower than their own
// would suggest: they differ if it excludes 0. If one has more replications, the
// extra ones are left out. It is an error if they did not see the same requests.
//
// For a share of counted events, the two disagree on at least as many requests as their
// counts differ by, and the interval is never narrower than the binomial one of that number.
func (r Result) Difference(baseline Result, m Metric) (Estimate, error) {
	if !r.has(m) {
		return Estimate{}, fmt.Errorf("sim: unknown metric %q (choose from %v)", m, Metrics())
	}
	if r.whole != nil && baseline.whole != nil && !m.isOfRequests() {
		return r.whole.Difference(*baseline.whole, m)
	}
	n := min(len(r.samples), len(baseline.samples))
	a, b := r.over(r.samples[:n]), baseline.over(baseline.samples[:n])
	if n == 0 || a.seed != b.seed || a.Load != b.Load || a.Group != b.Group || a.Requests != b.Requests || a.total.Holding != b.total.Holding {
		return Estimate{}, errors.New("sim: the two results are not of the same requests, so they cannot be paired")
	}
	if m.isLate() && slices.ContainsFunc(slices.Concat(a.samples, b.samples), lacksLateSums) {
		return Estimate{}, fmt.Errorf("sim: some replications are from a result file that lacks %s", m)
	}
	meanA, residuals := a.residuals(m)
	meanB, others := b.residuals(m)
	for i, other := range others {
		residuals[i] -= other
	}
	eventsA, trialsA := m.counts(&a.total)
	eventsB, trialsB := m.counts(&b.total)
	least := stats.CountHalfWidth(max(eventsA-eventsB, eventsB-eventsA), max(trialsA, trialsB), r.confidence)
	return Estimate{meanA - meanB, max(stats.HalfWidth(residuals, r.confidence), least)}, nil
}

func (r Result) residuals(m Metric) (mean float64, residuals []float64) {
	ratio := m.ratio
	if band := r.bandOf(m); band >= 0 {
		ratio = func(t *tally) (num, den float64) { return t.BandArea[band], t.Time }
	}
	return stats.Residuals(&r.total, r.samples, ratio)
}
