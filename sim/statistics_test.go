package sim_test

import (
	"math"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
)

// covers fails unless about 95% of the intervals, one for each seed, hold the truth:
// within three standard deviations of a binomial count.
func covers(t *testing.T, seeds int, truth float64, estimate func(seed uint64) sim.Estimate) {
	t.Helper()
	skipIfShort(t)
	held := 0.0
	for seed := range uint64(seeds) {
		if e := estimate(seed); math.Abs(e.Mean-truth) <= e.HalfWidth {
			held++
		}
	}
	t.Logf("%g of %d intervals hold the truth", held, seeds)
	if n := float64(seeds); math.Abs(held-0.95*n) > 3*math.Sqrt(n*0.95*0.05) {
		t.Fail()
	}
}

func TestIntervalsCoverErlangB(t *testing.T) {
	for name, replications := range map[string]int{"replications": 8, "batches of one": 1} {
		t.Run(name, func(t *testing.T) {
			e := oneLink(24_000/int64(replications), "ksp-ff")
			covers(t, 600, erlangB, func(seed uint64) sim.Estimate {
				e.Seed, e.Replications = seed, replications
				return run(t, e)[0].Estimate(sim.RequestBlocking)
			})
		})
	}
}

func TestCapacityIntervalsCoverErlangB(t *testing.T) {
	e := oneLink(2000, "ksp-ff")
	e.Loads, e.Replications = []float64{3}, 8
	covers(t, 200, 5, func(seed uint64) sim.Estimate {
		e.Seed = seed
		r := tn.Must(sim.Capacity(t.Context(), e, erlangB))[0]
		return sim.Estimate{Mean: r.Load, HalfWidth: r.LoadHalfWidth}
	})
}

func TestCapacityRefusesWhatItCannotFind(t *testing.T) {
	e := oneLink(100, "ksp-ff")
	for target, cause := range map[float64]string{0: "between 0 and 1", 1e-6: "needs at least 2e+07 requests"} {
		_, err := sim.Capacity(t.Context(), e, target)
		tn.Names(t, err, cause)
	}
	e.Traffic.Demands = []sim.Demand{{Slots: 1}, {Slots: 11}}
	_, err := sim.Capacity(t.Context(), e, 0.1)
	tn.Names(t, err, "no load from")
}

func TestPrecisionAddsReplicationsWhereTheyAreNeeded(t *testing.T) {
	e := oneLink(2000, "ksp-ff")
	e.Loads, e.Replications, e.Precision, e.MaxReplications = []float64{30, 5, 0.01}, 4, 0.1, 100
	r := run(t, e)
	if got := r[1].Estimate(sim.RequestBlocking); got.HalfWidth > 0.1*got.Mean || r[1].Replications <= 4 {
		t.Errorf("%v after %d replications", got, r[1].Replications)
	}
	tn.Equal(t, "at heavy load, and with no blocking", [2]int{r[0].Replications, r[2].Replications}, [2]int{4, 100})
}

func TestPairingNarrowsTheIntervalOfADifference(t *testing.T) {
	r := run(t, experiment("fasa-nsfnet", 150, 3000, "ksp-ff", "ksp-bf", "ksp-lf"))
	first, best := r[0].Estimate(sim.RequestBlocking), r[1].Estimate(sim.RequestBlocking)
	d := tn.Must(r[1].Difference(r[0], sim.RequestBlocking))
	if d.Mean != best.Mean-first.Mean || d.HalfWidth <= 0 || d.HalfWidth >= math.Hypot(first.HalfWidth, best.HalfWidth) {
		t.Errorf("%v less %v is %v", best, first, d)
	}
	mirror := tn.Must(r[2].Difference(r[0], sim.RequestBlocking))
	tn.Equal(t, "last fit mirrors first fit", mirror.Mean, 0)
	near(t, "the bound on no disagreement", mirror.HalfWidth, 1-math.Pow(0.025, 1/float64(r[0].Requests)))
	_, err := r[0].Difference(run(t, experiment("fasa-nsfnet", 140, 3000, "ksp-ff"))[0], sim.Hops)
	tn.Names(t, err, "cannot be paired")
	_, err = r[1].Difference(r[0], "RBP")
	tn.Names(t, err, "unknown metric")
	tn.Equal(t, "an unknown metric is NaN", math.IsNaN(r[0].Estimate("RBP").Mean), true)
}
