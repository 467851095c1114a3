package demandplan

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// firstFit offers the requests to a network in turn.
func firstFit(net *spectrum.Network, requests ...spectrum.Request) Plan {
	controller := tn.Must(eon.New(net, tn.Must(eon.NamedStrategy("ksp-ff", eon.Options{}))))
	var demands []Demand
	for i, r := range requests {
		d := Demand{Number: int64(i + 1), Request: r}
		if _, err := controller.Provision(r); err != nil && !errors.As(err, &d.Reason) {
			panic(err)
		}
		demands = append(demands, d)
	}
	return Plan{Strategy: "ksp-ff", View: net.View, Demands: slices.Values(demands)}
}

func network(t *topology.Topology, c spectrum.Config) *spectrum.Network {
	return tn.Must(spectrum.NewNetwork(t, c))
}

// printed returns the plans' text, with each run of blanks in a line shortened to one blank.
func printed(t *testing.T, plans ...Plan) string {
	t.Helper()
	var out strings.Builder
	tn.OK(t, Write(&out, plans))
	var lines []string
	for line := range strings.Lines(out.String()) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.Join(lines, "\n")
}

// wantLines checks that each wanted text is one or more whole lines of the printed text.
func wantLines(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains("\n"+text+"\n", "\n"+want+"\n") {
			t.Errorf("no line reads %q in:\n%s", want, text)
		}
	}
}

func TestGbpsAndSlotsAreAddedUpSeparately(t *testing.T) {
	p := firstFit(network(tn.Line(1), spectrum.Config{Slots: 8}),
		spectrum.Request{Target: 1, Gbps: 0.1}, spectrum.Request{Target: 1, Gbps: 0.2}, spectrum.Request{Target: 1, Slots: 5},
		spectrum.Request{Target: 1, Slots: 2}.With(spectrum.Constraints{Label: "two\tline\nlabel"}))
	wantLines(t, printed(t, p),
		"ksp-ff carries 3 of 4 demands, and 0.3 of 0.3 Gb/s and 5 of 7 slots.",
		"4 0 1 2 slots two line label no route tried has enough contiguous free slots",
		"(none) 1 2")
}

func TestCarriersBackupsAndRegeneratorsTakeTransceivers(t *testing.T) {
	// Node 0 is an end of both paths, so only node 1 regenerates, on the working path.
	square := tn.Must(tn.Square().WithRegenerators(0, 1))
	rates := []spectrum.LineRate{{Name: "QAM", Gbps: 100, Slots: 3}, {Name: "QAM", Gbps: 400, Slots: 6}}
	protected := spectrum.Constraints{Protection: spectrum.LinkDisjoint, MaxCarriers: 2}
	p := firstFit(network(square, spectrum.Config{LineRates: rates}),
		spectrum.Request{Target: 3, Gbps: 500}.With(protected), spectrum.Request{Target: 1, Gbps: 40})
	wantLines(t, printed(t, p),
		"ksp-ff carries 2 of 2 demands, and 540 of 540 Gb/s.",
		"Transceivers: 14\nmode lightpaths transceivers\nQAM at 100 Gb/s 3 8\nQAM at 400 Gb/s 2 6")
}

func TestALongListOfBlockedDemandsHidesNoReason(t *testing.T) {
	var requests []spectrum.Request
	for range 1 + maxListedForAReason + 7 {
		requests = append(requests, spectrum.Request{Target: 1, Slots: 4})
	}
	requests = append(requests, spectrum.Request{Target: 1, Slots: 5})
	text := printed(t, firstFit(network(tn.Line(1), spectrum.Config{Slots: 4}), requests...))
	wantLines(t, text,
		"Blocked: 58 demands",
		"51 0 1 4 slots no route tried has enough contiguous free slots\n"+
			"59 0 1 5 slots it would not fit even if the routes tried were empty\n"+
			"and 7 more for the reason: no route tried has enough contiguous free slots\n"+
			"The decisions list them all: give the runner -decisions FILE, with ksp-ff as the first strategy.")
}

func TestReroutingIsSuggestedOnlyWhereItCouldHelp(t *testing.T) {
	suggests := func(secondSlots int, reroutes bool) bool {
		p := firstFit(network(tn.Line(1), spectrum.Config{Slots: 4}),
			spectrum.Request{Target: 1, Slots: 3}, spectrum.Request{Target: 1, Slots: secondSlots})
		p.Reroutes = reroutes
		return strings.Contains(printed(t, p), "ksp-ff+reroute")
	}
	tn.Equal(t, "with no free slots", suggests(2, false), true)
	tn.Equal(t, "with a strategy that reroutes", suggests(2, true), false)
	tn.Equal(t, "with a demand that is too wide", suggests(5, false), false)
	tn.Equal(t, "with nothing blocked", suggests(1, false), false)
}

func TestEveryReasonIsExplained(t *testing.T) {
	for _, reason := range spectrum.Reasons() {
		if explain(reason) == reason.String() {
			t.Errorf("%q has no explanation", reason.String())
		}
	}
}

func TestLinksAreRankedByTheShareOfTheirUsableSlots(t *testing.T) {
	net := tn.Drawn(tn.Line(3), spectrum.Config{Guard: 1}, "..........", "....######")
	p := firstFit(net, spectrum.Request{Source: 2, Target: 0, Slots: 2}, spectrum.Request{Target: 1, Slots: 1})
	wantLines(t, printed(t, p),
		"Highest slot used: 4 (the slots are 0 to 9)",
		"link slots in use share\n1 - 2 3 of 4 75.0%\n0 - 1 5 of 10 50.0%\n")
}

func TestALinkIsNamedWithItsDirectionAndFiber(t *testing.T) {
	parallel := tn.Graph([3]int{0, 1, 20}, [3]int{0, 1, 10})
	net := network(parallel, spectrum.Config{Slots: 10, Cores: 2, Directions: spectrum.Separate})
	p := firstFit(net, spectrum.Request{Source: 1, Target: 0, Slots: 4})
	wantLines(t, printed(t, p), "1 to 0 (fiber 2 of 2) 4 of 20 20.0%")
}

func TestEachBandHasItsHighestSlot(t *testing.T) {
	config := spectrum.Config{
		Bands:     []spectrum.NamedBand{{Name: "L", Slots: 10}, {Name: "C", Slots: 8}},
		BandOrder: []string{"C", "L"},
	}
	p := firstFit(network(tn.Line(1), config), spectrum.Request{Target: 1, Slots: 3})
	wantLines(t, printed(t, p, p),
		"ksp-ff 1 of 1 3 of 3 slots 2 L none, C 12 16.7%",
		"Highest slot used in the L band: none (the slots are 0 to 9)",
		"Highest slot used in the C band: 12 (the slots are 10 to 17)")
}

func TestAPlanThatCarriesNothingListsNoEquipment(t *testing.T) {
	p := firstFit(network(tn.Line(1), spectrum.Config{Slots: 4}), spectrum.Request{Target: 1, Slots: 5})
	text := printed(t, p, p)
	wantLines(t, text, "ksp-ff 0 of 1 0 of 5 slots 0 none -", "ksp-ff carries 0 of 1 demand, and 0 of 5 slots.")
	tn.Equal(t, "it has a table of transceivers", strings.Contains(text, "Transceivers"), false)
}
