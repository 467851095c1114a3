package sim_test

import (
	"fmt"
	"math"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

func experiment(scenario string, load float64, requests int64, strategies ...string) sim.Experiment {
	s := tn.Must(sim.NamedScenario(scenario))
	s.Strategies, s.Loads, s.Requests = strategies, []float64{load}, requests
	return tn.Must(s.Experiment())
}

func run(t testing.TB, e sim.Experiment) []sim.Result {
	t.Helper()
	results, err := sim.Run(t.Context(), e)
	tn.OK(t, err)
	return results
}

// skipIfShort keeps long statistical tests out of runs under the race detector.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical test")
	}
}

// The figures are those of Doherty et al., "Reinforcement learning for dynamic
// resource allocation in optical networks: hype or hope?", in percent.
func TestPublishedFirstFitBlocking(t *testing.T) {
	skipIfShort(t)
	for _, c := range []struct {
		scenario             string
		load, mean, standard float64
	}{
		{"deeprmsa-nsfnet", 250, 5.13, 0.32}, {"deeprmsa-nsfnet", 168, 1.11, 0.15}, {"deeprmsa-cost239", 600, 6.69, 0.35},
		{"maskrsa-nsfnet", 160, 6.25, 0.25}, {"ptrnet40-nsfnet", 240, 3.81, 0.71},
	} {
		got := 100 * run(t, experiment(c.scenario, c.load, 100_000, "ksp-ff"))[0].Estimate(sim.RequestBlocking).Mean
		t.Logf("%s at %g: %.2f%%, published %g", c.scenario, c.load, got, c.mean)
		if math.Abs(got-c.mean) > 1.5*c.standard {
			t.Errorf("%s at %g: %.2f%%, published %g ± %g", c.scenario, c.load, got, c.mean, c.standard)
		}
	}
}

// meets compares results with figures, in percent to two decimals, from one run of
// 200,000 requests by an independent implementation. Our replications are as long,
// so their spread is that run's too; three standard deviations are allowed.
func meets(t *testing.T, scenario string, load float64, m sim.Metric, want map[string]float64) {
	for strategy, figure := range want {
		t.Run(fmt.Sprint(scenario, "/", load, "/", strategy), func(t *testing.T) {
			const replications, tQuantile = 10, 2.262
			got := run(t, experiment(scenario, load, 200_000, strategy))[0].Estimate(m)
			deviation := 100 * got.HalfWidth / tQuantile * math.Sqrt(replications+1)
			t.Logf("%.3f%%, reference %g, standard deviation %.3f", 100*got.Mean, figure, deviation)
			if math.Abs(100*got.Mean-figure) > 3*deviation+0.005 {
				t.Fail()
			}
		})
	}
}

func TestFASAScenariosMeetAnIndependentImplementation(t *testing.T) {
	skipIfShort(t)
	meets(t, "fasa-nsfnet", 70, sim.BandwidthBlocking, map[string]float64{"ksp-ff": 0.35, "ksp-bf": 0.32, "bf-ksp": 0.47, "ksp-fasa": 0.04})
	meets(t, "fasa-nsfnet", 100, sim.BandwidthBlocking, map[string]float64{"ksp-ff": 2.43, "ksp-bf": 2.29, "bf-ksp": 3.19, "ksp-fasa": 1.03})
	meets(t, "fasa-usnet", 110, sim.BandwidthBlocking, map[string]float64{"ksp-ff": 5.18, "ksp-bf": 5.32, "bf-ksp": 6.34, "ksp-fasa": 4.13})
}

func TestLBFAScenarioMeetsAnIndependentImplementation(t *testing.T) {
	skipIfShort(t)
	meets(t, "lbfa-jpn12", 350, sim.RequestBlocking, map[string]float64{"aw": 1.22, "lb": 0.05, "lbfa": 0.07})
	meets(t, "lbfa-jpn12", 490, sim.RequestBlocking, map[string]float64{"aw": 5.80, "lb": 2.23, "lbfa": 2.23})
}

// erlangB is the blocking of 10 servers at 5 Erlang.
const erlangB = 0.018385

func oneLink(requests int64, strategy string) sim.Experiment {
	e := experiment("ptrnet40-nsfnet", 5, requests, strategy)
	e.Topology, e.Config, e.Warmup = tn.Line(1), spectrum.Config{Slots: 10}, 200
	return e
}

// within fails unless want is within two half-widths, about four standard errors,
// and those are tight enough to mean something.
func within(t *testing.T, what string, got sim.Estimate, want float64) {
	t.Helper()
	if math.Abs(got.Mean-want) > 2*got.HalfWidth || got.HalfWidth > 0.05*want {
		t.Errorf("%s is %v, want %g", what, got, want)
	}
}

func TestOneLinkMeetsErlangB(t *testing.T) {
	r := run(t, oneLink(100_000, "ksp-ff"))[0]
	within(t, "blocking", r.Estimate(sim.RequestBlocking), erlangB)
	within(t, "utilization", r.Estimate(sim.Utilization), 5*(1-erlangB)/10)
	tn.Equal(t, "hops", r.Estimate(sim.Hops), sim.Estimate{Mean: 1})
	tn.Equal(t, "blocked for lack of spectrum", r.BlockedBy(spectrum.NoSpectrum), r.Blocked)

	lone := oneLink(1_000_000, "ksp-ff")
	lone.Replications = 1
	within(t, "blocking from batches", run(t, lone)[0].Estimate(sim.RequestBlocking), erlangB)
}

// With push-pull, a link takes a request whenever it has enough free slots in all,
// and the Kaufman-Roberts recursion is exact for that.
func TestPushPullOnOneLinkMeetsKaufmanRoberts(t *testing.T) {
	skipIfShort(t)
	const slots, erlangsEach = 20, 1.25
	widths := []int{1, 2, 4, 7}
	occupancy, total := make([]float64, slots+1), 1.0
	occupancy[0] = 1
	for used := 1; used <= slots; used++ {
		for _, w := range widths {
			if w <= used {
				occupancy[used] += erlangsEach * float64(w) * occupancy[used-w] / float64(used)
			}
		}
		total += occupancy[used]
	}
	var demands []sim.Demand
	want, byClass := 0.0, map[int]float64{}
	for _, w := range widths {
		demands = append(demands, sim.Demand{Slots: w})
		for _, p := range occupancy[slots-w+1:] {
			want += p / total / float64(len(widths))
			byClass[w] += p / total
		}
	}
	for _, suffix := range []string{"+pushpull-wm", "+pushpull-shortest", "+pushpull-mindelay", ""} {
		e := oneLink(40_000, "ksp-ff"+suffix)
		e.Config.Slots, e.Traffic.Demands, e.By = slots, demands, sim.ByClass
		r := run(t, e)[0]
		if got := r.Estimate(sim.RequestBlocking); suffix != "" {
			within(t, suffix, got, want)
			classes := addUp(t, r)
			for i, w := range widths {
				within(t, suffix+" "+classes[i].Group, classes[i].Estimate(sim.RequestBlocking), byClass[w])
			}
			tn.Equal(t, "moves and delay are reported", r.Estimate(sim.Moved).Mean >= 1 && r.Estimate(sim.DelaySlots).Mean >= 1, true)
		} else if math.Abs(got.Mean-want) < 2*got.HalfWidth {
			t.Errorf("first fit alone gives %v too, so the test shows nothing", got)
		}
	}
}
