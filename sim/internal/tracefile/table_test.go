package tracefile

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim/internal/arrivals"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func readWarned(text string, choices ...string) (all []arrivals.Arrival, warnings []string, err error) {
	o := Options{Choices: new(vocabulary.Choices), Warner: NewWarner(func(w string) { warnings = append(warnings, w) })}
	for _, choice := range choices {
		tn.Must(0, o.Choices.Add(choice))
	}
	for a, err := range Read(strings.NewReader(text), tn.Square(), o) {
		if err != nil {
			return nil, warnings, err
		}
		all = append(all, a)
	}
	return all, warnings, nil
}

// describe gives the size of each arrival, and its times if it has any.
func describe(all []arrivals.Arrival) string {
	var texts []string
	for _, a := range all {
		text := fmt.Sprintf("%gG", a.Request.Gbps)
		if a.Request.Slots != 0 {
			text = fmt.Sprint(a.Request.Slots, " slots")
		}
		if a.Holding != arrivals.Forever {
			text += fmt.Sprintf(" at %g for %g", a.Time, a.Holding)
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, ", ")
}

func TestSizesAndTimes(t *testing.T) {
	for _, c := range []struct {
		text, want string
		warnings   []string
	}{
		{"src,dst,traffic\n0,1,100", "100G", []string{`"traffic" is taken as the gbps`}},
		{"src,dst,Demand (Tb/s)\n0,1,1.1\n0,1,40 Gb/s", "1100G, 40G", nil},
		{"source,target,num_slots\n0,1,3", "3 slots", nil},
		{"demand,source,target,slots\n1,0,1,3", "3 slots", []string{`"demand" is not used`}},
		{"source,target\n0,1", "1 slots", []string{"one slot"}},
		{"source,target,gbps,slots\n0,1,100,3\n0,1,,3", "100G, 3 slots", []string{"line 2: a request has both"}},
		{"source,target,gbps,qty\n0,1,100,2\n0,1,40,\n0,1,10,0", "100G, 100G, 40G", []string{"line 4: a demand of 0"}},
		{"source,target,gbps\n0,0,0\n0,1,0\n0,2,5\nTotal,,5", "5G", []string{"of 0 is skipped (2 in all)", "line 5: a row of totals"}},
		{"source,target,gbps,n,mode,cores\n0,1,5,x,y,z", "5G", []string{`"n", "mode", "cores" are not used`}},
		{"source,target,gbps,start\n0,1,5,Q3", "5G", []string{`"start" is not used`}},
		{"slot,source,target,slots\n17,0,1,3", "3 slots", []string{`"slot" is not used`}},
		{"source,target,gbps,Slot no.\n0,1,5,17", "5G", []string{`"Slot no." is not used`}},
		{"source,target,gbps,reach\n0,1,5,2000", "5G", []string{`-column ignore="reach"`}},
		{"source,target,gbps,count\n0,1,5,2", "5G, 5G", []string{`-column ignore="count"`}},
		{"count,arrival,holding,s,d,gbps\n2,1,3,0,1,5", "5G at 1 for 3", []string{`"count" is not used`}},
		{"quantity,arrival,holding,s,d,gbps\n2,1,3,0,1,5", "5G at 1 for 3, 5G at 1 for 3", nil},

		{"arrival,departure,source,target,gbps\n2,5,0,1,100", "100G at 2 for 3", nil},
		{"setup,teardown,source,target,gbps\n2,5,0,1,100", "100G at 2 for 3", nil},
		{"start,end,source,target,slots\n5,6,0,1,6", "6 slots at 5 for 1", []string{`"start" is taken as the arrival`, `"end" is taken as the departure`}},
		{"arrival,holding,departure,s,d,gbps\n2,1,9,0,1,100", "100G at 2 for 1", []string{`"departure" is not used`}},
		{"arrival (min),departure (h),s,d,gbps\n30,2,0,1,100", "100G at 30 for 90", nil},
		{"arrival (ticks),holding (ticks),s,d,gbps\n3,2,0,1,100", "100G at 3 for 2", nil},
		{"arrival (min),holding,s,d,gbps\n3,01:30,0,1,100", "100G at 3 for 90", nil},
		{"arrival,holding (min),s,d,gbps\n08:00,30,0,1,1\n09:00,2 h,0,1,1", "1G at 0 for 1800, 1G at 3600 for 7200", []string{"in seconds from the first"}},
		{"start time,end time,s,d,gbps\n2030-03-01 23:00,2030-03-02 01:00,0,1,1", "1G at 0 for 7200", []string{"in seconds from the first"}},
	} {
		got, warnings, err := readWarned(c.text)
		tn.OK(t, err)
		tn.Equal(t, c.text, describe(got), c.want)
		if len(warnings) != len(c.warnings) {
			t.Errorf("%q gives the warnings %q, want %q", c.text, warnings, c.warnings)
			continue
		}
		for i, want := range c.warnings {
			tn.Names(t, errors.New(warnings[i]), want)
		}
	}
}

func TestBadSizesAndTimesNameTheFix(t *testing.T) {
	for _, c := range []struct{ text, cause string }{
		{"source,target,Menge\n0,1,100", `-column gbps="Menge"`},
		{"source,target,client rate\n0,1,ODU4", `-column ignore="client rate"`},
		{"source,target,gbps\n0,all,100", `unknown node "all"`},
		{"source,target,rate\n,,Gb/s\n0,1,100", `line 2: a node is missing from the row ",,Gb/s"`},
		{"source,target,slots\n0,1,2.5", "whole number"},
		{"source,target,gbps,quantity\n0,1,100,10001", "from 0 to 10000"},
		{"source,target,gbps,protected\n0,1,100,maybe", "use yes, no, link, node or risk"},
		{"arrival,holding,s,d,gbps\n08:00,30,0,1,1", `head its column "holding (min)"`},
		{"arrival,holding,s,d,gbps\n8,00:30,0,1,1", `head its column "arrival (min)"`},
		{"arrival,holding_s,s,d,gbps\n08:00,1,0,1,1\n9,1,0,1,1", "line 3: arrival \"9\" and the first arrival are not both clock times"},
		{"arrival,departure,s,d,gbps\n23:00,01:00,0,1,1", "needs its date"},
		{"arrival (ticks),holding (s),s,d,gbps\n1,1,0,1,1", "different units"},
		{"departure,s,d,gbps\n1,0,1,1", "-column arrival="},
	} {
		_, _, err := readWarned(c.text)
		tn.Names(t, err, c.cause)
	}
}

func TestConstraintsMatchByTheirWords(t *testing.T) {
	want := spectrum.Constraints{
		AvoidNodes: []topology.NodeID{1}, Via: []topology.NodeID{2}, MaxHops: 3, MaxKm: 150, Protection: spectrum.LinkDisjoint, Label: "gold",
	}
	const list = "source,target,gbps,Exclude nodes,via_nodes,hop_limit,max_reach,protected,Kunde,quantity\n0,3,100,1,2,3,150,Yes,gold,2"
	got, warnings, err := readWarned(list, "service_label=Kunde")
	tn.OK(t, err)
	tn.Equal(t, "arrivals and warnings", [2]int{len(got), len(warnings)}, [2]int{2, 0})
	for _, a := range got {
		tn.Equal(t, "constraints", a.Request.Constraints(), want)
	}
}

func TestAWrittenTraceIsReadWithNoWarning(t *testing.T) {
	for _, c := range []spectrum.Constraints{{}, {MaxHops: 2, Label: "#1"}} {
		var text strings.Builder
		tn.OK(t, Write(&text, tn.Square(), traceOf(
			arrivals.Arrival{Time: 1e-7, Holding: 1, Request: spectrum.Request{Target: 1, Slots: 4}.With(c)},
			arrivals.Arrival{Time: 2, Holding: arrivals.Forever, Request: spectrum.Request{Target: 1, Gbps: 10}})))
		got, warnings, err := readWarned(text.String())
		tn.OK(t, err)
		tn.Equal(t, "arrivals", describe(got), "4 slots at 1e-07 for 1, 10G")
		tn.Equal(t, "warnings", warnings, nil)
	}
}

func TestQuantitiesCannotExhaustMemory(t *testing.T) {
	list := "source,target,gbps,qty\n" + strings.Repeat("0,1,100,10000\n", 200)
	var last error
	for _, err := range Read(strings.NewReader(list), tn.Square(), Options{}) {
		last = err
	}
	tn.Names(t, last, "line 102: the quantities exceed the limit of 1000000")
}

// If each row cost as much as the header is wide, this test would take minutes.
func TestShortRowsBelowAWideHeaderAreReadQuickly(t *testing.T) {
	const columns, rows = 100_000, 100_000
	for _, heading := range []string{",", ",other"} {
		got, _, err := readWarned("source,target" + strings.Repeat(heading, columns) + ",last\n" + strings.Repeat("0,1\n", rows))
		tn.OK(t, err)
		tn.Equal(t, "arrivals", len(got), rows)
	}
}
