package tracefile

import (
	"iter"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func traceOf(all ...arrivals.Arrival) iter.Seq2[arrivals.Arrival, error] {
	return func(yield func(arrivals.Arrival, error) bool) {
		for _, a := range all {
			if !yield(a, nil) {
				return
			}
		}
	}
}

func read(text string) (all []arrivals.Arrival, err error) {
	for a, err := range Read(strings.NewReader(text), tn.Square(), Options{}) {
		if err != nil {
			return all, err
		}
		all = append(all, a)
	}
	return all, nil
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	constraints := spectrum.Constraints{
		AvoidNodes: []topology.NodeID{2}, MaxHops: 3, MaxKm: 900.5, Protection: spectrum.NodeDisjoint, MaxCarriers: 2, Label: "gold",
	}
	want := []arrivals.Arrival{
		{Time: 0.1, Holding: 1.0 / 3, Request: spectrum.Request{Target: 1, Slots: 4}},
		{Time: 2, Holding: arrivals.Forever, Request: spectrum.Request{Source: 3, Gbps: 37.5}.With(constraints)},
	}
	var text strings.Builder
	tn.OK(t, Write(&text, tn.Square(), traceOf(want...)))
	got := tn.Must(read(text.String()))
	tn.Equal(t, "arrivals", len(got), len(want))
	for i := range got {
		tn.Equal(t, "constraints", got[i].Request.Constraints(), want[i].Request.Constraints())
		got[i].Request.Rules = want[i].Request.Rules
		tn.Equal(t, "the rest is equal", got[i] == want[i], true)
	}
}

func TestATableWithNoTimesIsADemandList(t *testing.T) {
	got := tn.Must(read("source,target,gbps\n0,1,100\n"))[0]
	tn.Equal(t, "times", [2]float64{got.Time, got.Holding}, [2]float64{0, arrivals.Forever})
}

func TestABadRowEndsTheTrace(t *testing.T) {
	got, err := read("arrival,holding,source,target,gbps\n2,1,0,1,100\n1,1,0,1,100\n3,1,0,1,100\n")
	tn.Names(t, err, "sort the trace by arrival")
	tn.Equal(t, "arrivals before it", len(got), 1)
}

func TestConstraintsThatComeAfterTheHeaderAreRefused(t *testing.T) {
	all := make([]arrivals.Arrival, lookahead+1)
	all[lookahead].Request = spectrum.Request{}.With(spectrum.Constraints{MaxHops: 1})
	tn.Names(t, Write(new(strings.Builder), tn.Square(), traceOf(all...)), "no columns for them")
}
