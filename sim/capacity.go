package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/flexgrid-go/eon/sim/internal/stats"
)

// Capacity finds, for each strategy, the load at which that share of requests is
// blocked. Each result is a run at that load, and has its interval in LoadHalfWidth.
// The search begins at the first of e.Loads, if there is one. With e.Precision, it
// adds replications until the load's interval is that narrow.
//
// It bisects with two replications, then runs them all at loads 6% apart that
// bracket the target, and interpolates log blocking against log load. The interval
// is that of the interpolated blocking, divided by the slope.
func Capacity(ctx context.Context, e Experiment, blocking float64) ([]Result, error) {
	switch {
	case math.IsNaN(blocking) || blocking <= 0 || blocking >= 1:
		return nil, fmt.Errorf("sim: the target blocking is %g, not between 0 and 1", blocking)
	case e.Trace != nil:
		return nil, errors.New("sim: a trace has one load, so it has no capacity to find")
	case len(e.Loads) == 0:
		e.Loads = []float64{100}
	}
	e.Loads = e.Loads[:1]
	return run(ctx, e, blocking)
}

const (
	bracketRatio     = 1.06
	fewestBlocked    = 20
	lowestCapacity   = 1e-6
	highestCapacity  = 1e7
	coarseReplicates = 2
)

func (s *study) capacities(ctx context.Context) (results []Result, err error) {
	if float64(s.Requests)*float64(s.Replications)*s.Capacity < fewestBlocked {
		return nil, fmt.Errorf("sim: a blocking of %g needs at least %.3g requests over all replications", s.Capacity, fewestBlocked/s.Capacity)
	}
	for contender := range s.Strategies {
		r, err := s.capacity(ctx, contender)
		if err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	return results, nil
}

func (s *study) capacity(ctx context.Context, contender int) (Result, error) {
	at := point{contender, s.Loads[0], min(s.Replications, coarseReplicates)}
	ratio := 2.0
	for ; ratio > bracketRatio; ratio = math.Sqrt(ratio) {
		ends, err := s.bracket(ctx, at, ratio)
		if err != nil {
			return Result{}, err
		}
		at.load = ends[0].Load
	}
	var load Estimate
	for more := s.Replications; more > 0; more = s.moreReplications(more, load) {
		at.replications = more
		ends, err := s.bracket(ctx, at, bracketRatio)
		if err != nil {
			return Result{}, err
		}
		if ends[0].Blocked == 0 {
			return Result{}, fmt.Errorf("sim: too few requests were blocked to place the capacity of %s: run more", s.Strategies[contender])
		}
		at.load, load = ends[0].Load, s.interpolate(ends[0], ends[1])
	}
	at.load = rounded(load.Mean)
	results, err := s.measure(ctx, at)
	if err != nil {
		return Result{}, err
	}
	results[0].LoadHalfWidth = load.HalfWidth
	return results[0], nil
}

// rounded keeps six digits, so that loads print well and match across machines.
func rounded(load float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(load, 'g', 6, 64), 64)
	return short
}

// bracket steps from a point's load by a ratio, until two loads in a row lie on
// either side of the target. It returns the lower first.
func (s *study) bracket(ctx context.Context, at point, ratio float64) (ends [2]Result, err error) {
	for found := [2]bool{}; !found[0] || !found[1]; {
		if at.load < lowestCapacity || at.load > highestCapacity {
			return ends, fmt.Errorf("sim: no load from %g to %g Erlang makes %s block %g of its requests (see what it blocks at a light load, and why)",
				lowestCapacity, highestCapacity, s.Strategies[at.contender], s.Capacity)
		}
		results, err := s.measure(ctx, at)
		if err != nil {
			return ends, err
		}
		if r := results[0]; r.Estimate(RequestBlocking).Mean < s.Capacity {
			ends[0], found[0], at.load = r, true, rounded(at.load*ratio)
		} else {
			ends[1], found[1], at.load = r, true, rounded(at.load/ratio)
		}
	}
	return ends, nil
}

func (s *study) interpolate(low, high Result) Estimate {
	below, lowResiduals := low.residuals(RequestBlocking)
	above, highResiduals := high.residuals(RequestBlocking)
	rise, span := math.Log(above/below), math.Log(high.Load/low.Load)
	share := math.Log(s.Capacity/below) / rise
	load := low.Load * math.Exp(share*span)
	residuals := make([]float64, len(lowResiduals))
	for i := range residuals {
		residuals[i] = ((1-share)*lowResiduals[i]/below + share*highResiduals[i]/above) * span / rise * load
	}
	// The two ends saw the same random numbers, so their errors add.
	least := (1-share)*low.leastHalfWidth(RequestBlocking, below)/below + share*high.leastHalfWidth(RequestBlocking, above)/above
	return Estimate{load, max(stats.HalfWidth(residuals, s.Confidence), least*span/rise*load)}
}
