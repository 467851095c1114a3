package topoio_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon/internal/linesystem"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// The line runs from A through the amplifier site x and the splice y to B. Its middle row runs backward.
const (
	bookNodes = "City,Latitude,Longitude,Type,Booster_restriction,Preamp_restriction\n" +
		"A,1,1,ROADM,big | small\nx,,,ILA\ny,,,FUSED\nB,2,2,ROADM"
	bookLinks = ",,east,,,,,,west\n" +
		"Node A,Node Z,Distance (km),Fiber type,lineic att,Con_in,Con_out,PMD,Distance (km),Fiber type,lineic att,Con_in,Con_out,PMD\n" +
		"A,x,64,NZDF,0.25,0.5,0,4,,,0.3\ny,x,30\ny,B,20"
	eqptHeader = "Node A,Node Z,amp type,att_in,amp gain,tilt,att_out,delta p,amp type,att_in,amp gain,tilt,att_out,delta p\n"
)

func readBook(t *testing.T, moreSheets ...string) topoio.File {
	t.Helper()
	return readWith(t, tn.Workbook(append([]string{"Nodes", bookNodes, "Links", bookLinks}, moreSheets...)...), topoio.Options{})
}

func elementsOf(spans []topology.Span) (all []string) {
	for _, e := range chainOf(spans[0]).Elements {
		all = append(all, strings.TrimSpace(e.Name+" "+e.Type))
	}
	return all
}

func TestAWorkbookGivesEachLinkItsElements(t *testing.T) {
	f := readBook(t, "Service", "route id,Source,Destination\n1,A,B")
	tn.Equal(t, "warnings", len(f.Warnings), 0)
	tn.Equal(t, "counts", f.Topology.String(), "nodes=2 links=1 km=114")
	tn.Equal(t, "there", elementsOf(f.Spans[0]), []string{
		"fiber (A → x)- NZDF", "west edfa in x", "fiber (x → y)- SSMF", "west fused spans in y", "fiber (y → B)- SSMF",
	})
	tn.Equal(t, "back", elementsOf(f.Spans[1]), []string{
		"fiber (B → y)- SSMF", "east fused spans in y", "fiber (y → x)- SSMF", "east edfa in x", "fiber (x → A)- NZDF",
	})
	tn.Equal(t, "names", f.Topology.Fibers()[0].ElementsFromA,
		"fiber (A → x)-|x|west edfa in x|fiber (x → y)-|y|west fused spans in y|fiber (y → B)-")

	want := linesystem.Fiber{
		Km: 64, LossDBPerKm: 0.25, InputConnectorDB: linesystem.Given(0.5), OutputConnectorDB: linesystem.Given(0),
		PMDPsPerSqrtKm: linesystem.Given(0.5),
	}
	tn.Equal(t, "east", chainOf(f.Spans[0][0]).Elements[0].Fiber, want)
	want.LossDBPerKm = 0.3
	tn.Equal(t, "west", chainOf(f.Spans[1][0]).Elements[4].Fiber, want)
	tn.Equal(t, "defaults", chainOf(f.Spans[0][0]).Elements[2].Fiber, linesystem.Fiber{Km: 30, LossDBPerKm: 0.2})
}

// A line without GNPy's equipment takes a blank span for none, and so divides the link as it likes.
func TestAWorkbooksSpansAreBlank(t *testing.T) {
	spans := readBook(t).Spans[0]
	tn.Equal(t, "spans", spans, []topology.Span{{Chain: spans[0].Chain}})
}

func TestEqptAndRoadmsSetTheAmplifiersAndTheROADMs(t *testing.T) {
	f := readBook(t,
		"Eqpt", eqptHeader+"A,x,boost,,17,,1,2,pre\nx,A,toA,,,,,,fromA\nB,y,fused,,,,,,,0.5",
		"Roadms", "Node A,Node Z,per degree target power (dBm),type_variety\nA,x,-18,wide")
	tn.Equal(t, "warnings", len(f.Warnings), 0)
	there, back := chainOf(f.Spans[0][0]), chainOf(f.Spans[1][0])
	tn.Equal(t, "booster", there.Elements[0], linesystem.Element{
		Kind: linesystem.AmplifierKind, Name: "east edfa in A to x", Type: "boost",
		Settings: linesystem.Settings{GainDB: linesystem.Given(17), OutputAttenuatorDB: linesystem.Given(1), DeltaPowerDB: linesystem.Given(2)},
	})
	tn.Equal(t, "types", []string{there.Elements[2].Type, back.Elements[4].Type, back.Elements[6].Type}, []string{"fromA", "toA", "pre"})
	tn.Equal(t, "no booster", back.Elements[0], linesystem.Element{Kind: linesystem.FusedKind, Name: "east edfa in B to y", LossDB: linesystem.Given(0)})
	tn.Equal(t, "not modeled", there.Elements[6].Unmodeled, []string{"att_in"})
	tn.Equal(t, "ROADM", *there.From, linesystem.ROADM{
		Name: "roadm A", Type: "wide", Boosters: []string{"big", "small"}, Preamps: []string{},
		DegreeTargets: map[string]linesystem.Target{"east edfa in A to x": {Unit: linesystem.DBm, Value: -18}},
	})
}

func TestWhatAWorkbookCannotMeanIsWarnedOf(t *testing.T) {
	for warning, sheet := range map[string][]string{
		`is left out: "A to B"`:                      {"Eqpt", eqptHeader + "A,B"},
		`is left out: "y to B"`:                      {"Eqpt", eqptHeader + "y,B"},
		`only the first is used: "A to x"`:           {"Eqpt", eqptHeader + "A,x\nA,x"},
		"an ILA site has two rows":                   {"Eqpt", eqptHeader + "x,A\nx,y"},
		`cell E2: amp gain "high" is not a number`:   {"Eqpt", eqptHeader + "A,x,,,high"},
		`in sheet "Eqpt", the column "color" is not`: {"Eqpt", "Node A,Node Z,color\nA,x,red"},
		`not from "Eqpt"`:                            {"Eqpt", "to be done"},
		"needs a row of Eqpt":                        {"Roadms", "Node A,Node Z,per degree target power (dBm)\nA,x,-18"},
	} {
		tn.Names(t, errors.New(strings.Join(readBook(t, sheet...).Warnings, "\n")), warning)
	}
}

func TestLinesBetweenTwoROADMsAreParallelWhicheverWayTheyRun(t *testing.T) {
	f := readWith(t, tn.Workbook(
		"Nodes", "City,Latitude,Longitude,Type\nA,1,1,ROADM,,a remark\nB,2,2,ROADM\nx,,,ILA\ny,,,ILA",
		"Links", ",,east\nNode A,Node Z,Distance (km)\nA,x,10\nx,B\nB,y,10\ny,A",
	), topoio.Options{})
	tn.Equal(t, "counts", f.Topology.String(), "nodes=2 links=2 km=180")
	tn.Equal(t, fmt.Sprint(f.Warnings), len(f.Warnings), 2)
	tn.Equal(t, "remark", len(warningsWith(f, "a column with no heading")), 1)
	tn.Equal(t, "length", len(warningsWith(f, `gets GNPy's 80 km: "x to B", "y to A"`)), 1)
	tn.Equal(t, "fiber", chainOf(f.Spans[0][0]).Elements[2].Fiber.Km, 80.0)
}

func TestARowBetweenROADMsWithNoLength(t *testing.T) {
	const links = ",,east\nNode A,Node Z,Distance (km)\nA,B"
	for nodes, km := range map[string]float64{"A,45,0,ROADM\nB,54,0,ROADM": 1000, "A,,,ROADM\nB,,,ROADM": 80} {
		f := readWith(t, tn.Workbook("Nodes", "City,Latitude,Longitude,Type\n"+nodes, "Links", links), topoio.Options{})
		tn.Equal(t, "link", int(f.Topology.Link(0).Km), int(km))
		tn.Equal(t, "fiber", int(chainOf(f.Spans[0][0]).Elements[0].Fiber.Km), int(km))
	}
}
