package sim

import (
	"errors"
	"fmt"
)

// plan is what decides which jobs are done, and how their tallies become results.
type plan struct {
	Strategies      []string  `json:"strategies"`
	Loads           []float64 `json:"loads"`
	Requests        int64     `json:"requests"`
	Replications    int       `json:"replications"`
	Seed            uint64    `json:"seed"`
	Confidence      float64   `json:"confidence"`
	Precision       float64   `json:"precision,omitzero"`
	MaxReplications int       `json:"max_replications,omitzero"`
	Capacity        float64   `json:"capacity,omitzero"`
	Bands           []string  `json:"bands,omitempty"`
}

func (e *Experiment) plan(capacity float64) plan {
	p := plan{
		Loads: e.Loads, Requests: e.Requests, Replications: e.Replications, Seed: e.Seed, Confidence: e.Confidence,
		Precision: e.Precision, MaxReplications: e.MaxReplications, Capacity: capacity,
	}
	for _, c := range e.Contenders {
		p.Strategies = append(p.Strategies, c.Name)
	}
	for _, b := range e.Config.Bands {
		p.Bands = append(p.Bands, b.Name)
	}
	return p
}

func (p plan) validate() error {
	isFraction := func(x float64) bool { return x > 0 && x < 1 }
	switch most := max(p.Replications, p.MaxReplications); {
	case len(p.Strategies) == 0:
		return errors.New("no strategy is given")
	case len(p.Bands) > len(tally{}.BandArea):
		return fmt.Errorf("%d bands exceed the limit of %d", len(p.Bands), len(tally{}.BandArea))
	case len(p.Loads) == 0:
		return errors.New("no load is given")
	case p.Requests < 1 || p.Requests > maxRequests:
		return fmt.Errorf("requests is %d, not between 1 and %g", p.Requests, maxRequests)
	case p.Replications < 1:
		return fmt.Errorf("replications is %d, not 1 or more", p.Replications)
	case float64(len(p.Strategies))*float64(len(p.Loads))*float64(most) > maxJobs:
		return fmt.Errorf("strategies x loads x replications exceed the limit of %d", maxJobs)
	case !isFraction(p.Confidence):
		return fmt.Errorf("confidence is %g, not between 0 and 1", p.Confidence)
	case p.Precision != 0 && !isFraction(p.Precision):
		return fmt.Errorf("precision is %g, not between 0 and 1", p.Precision)
	case p.Precision != 0 && (p.Replications < 2 || p.MaxReplications < p.Replications):
		return fmt.Errorf("a precision needs from 2 replications up to the most allowed, not from %d to %d", p.Replications, p.MaxReplications)
	}
	if name, ok := repeated(p.Strategies); ok {
		return fmt.Errorf("strategy %q is given twice", name)
	}
	if load, ok := repeated(p.Loads); ok {
		return fmt.Errorf("load %g is given twice", load)
	}
	return nil
}

func repeated[T comparable](values []T) (value T, ok bool) {
	seen := make(map[T]bool)
	for _, value = range values {
		if seen[value] {
			return value, true
		}
		seen[value] = true
	}
	return value, false
}

// talliesFor returns how many tallies a replication of that many requests has.
func (p plan) talliesFor(requests int64) int {
	if p.Replications > 1 {
		return 1
	}
	for requests >= maxBatches {
		requests /= 2
	}
	return int(requests)
}
