package sim

import (
	"math"
	"testing"

	"github.com/flexgrid-go/eon/sim/internal/stats"
)

// twice returns a result of two equal replications of 1,000 requests.
func twice(load float64, blocked int64) Result {
	t := tally{Interrupted: 11, Interruptions: 20, Restored: 11}
	t.Served = stats.Served{Requests: 1000, Blocked: blocked, Rescued: 11, OfferedBandwidth: 1000, BlockedBandwidth: 2 * float64(blocked)}
	return newResult(&plan{Strategies: []string{"a"}, Confidence: 0.95}, point{load: load, replications: 2}, []tally{t, t})
}

func TestEqualReplicationsClaimNoMoreThanTheirCounts(t *testing.T) {
	atLeast := func(what string, got, want float64) {
		t.Helper()
		if !(got >= want && got < 1.5*want) {
			t.Errorf("%s has half-width %g, where its counts give %g", what, got, want)
		}
	}
	normal := func(events, trials float64) float64 { return 1.96 * math.Sqrt(events*(1-events/trials)) / trials }
	r := twice(100, 11)
	for m, want := range map[Metric]float64{
		RequestBlocking: normal(22, 2000), BandwidthBlocking: 2 * normal(22, 2000),
		Rescued: normal(22, 2000), Interrupted: normal(22, 1978), Restored: normal(22, 40),
	} {
		atLeast(string(m), r.Estimate(m).HalfWidth, want)
	}
	d, _ := twice(100, 31).Difference(r, RequestBlocking)
	atLeast("a difference", d.HalfWidth, normal(40, 2000))

	s := study{plan: plan{Capacity: 0.011, Confidence: 0.95, Precision: 0.1, MaxReplications: 8}}
	atLeast("a capacity", s.interpolate(r, twice(200, 22)).HalfWidth, 100*normal(22, 2000)/0.011)
	if more := s.moreReplications(2, r.Estimate(RequestBlocking)); more != 4 {
		t.Errorf("22 blocked requests pass for a precision of 10%%: the next round has %d replications", more)
	}
}
