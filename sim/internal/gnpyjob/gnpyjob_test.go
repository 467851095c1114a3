package gnpyjob_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim/internal/tracefile"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// The nodes of the test network. The requests go from a to e.
const a, b, c, d, e topology.NodeID = 0, 1, 2, 3, 4

// network is the line A-B-C-D-E, with second fibers from A to B and from C to B, and one from A to E.
func network() *topology.Topology {
	return tn.Must(topology.New(
		[]topology.Node{{Name: "A", TransceiverNames: "shelf 1"}, {Name: "B"}, {Name: "C"}, {Name: "D"}, {Name: "E"}},
		[]topology.Fiber{
			{A: a, B: b, ElementsFromA: "ab|amp ab|twice", ElementsFromB: "ab|amp ba"}, // links 0 and 1
			{A: b, B: c, ElementsFromA: "bc1|bc2", ElementsFromB: "bc2|bc1"},
			{A: c, B: d, ElementsFromA: "cd", ElementsFromB: "cd"},
			{A: d, B: e, ElementsFromA: "de|twice", ElementsFromB: "de"},
			{A: a, B: b}, // link 8
			{A: c, B: b}, // link 10
			{A: a, B: e}, // link 12
		}))
}

// outcome is what a file is read as. Its warnings are on lines of their own.
type outcome struct {
	requests []spectrum.Request
	warnings string
	err      error
}

func readOn(t *topology.Topology, text string) (o outcome) {
	warner := tracefile.NewWarner(func(warning string) { o.warnings += warning + "\n" })
	for arrival, err := range tracefile.Read(strings.NewReader(text), t, tracefile.Options{Warner: warner}) {
		o.requests = append(o.requests, arrival.Request)
		o.err = err
	}
	return o
}

func read(text string) outcome { return readOn(network(), text) }

// check compares the first request's constraints, apart from its label and spacing, and the warnings.
func (o outcome) check(t *testing.T, what string, want spectrum.Constraints, warning string) {
	t.Helper()
	tn.OK(t, o.err)
	got := o.requests[0].Constraints()
	want.Label, want.SpacingMHz = got.Label, got.SpacingMHz
	tn.Equal(t, what, got, want)
	if warning == "" {
		tn.Equal(t, "warnings of "+what, o.warnings, "")
	} else {
		tn.Names(t, errors.New(o.warnings), warning)
	}
}

// request returns a request for 100 Gb/s in 50 GHz. The keys that are given come first, and so count.
func request(id, bandwidthKeys, otherKeys string) string {
	return fmt.Sprintf(`{%s "request-id": %q, "source": "shelf 1", "destination": "trx E",
		"path-constraints": {"te-bandwidth": {%s "spacing": 50e9, "path_bandwidth": 100e9}}}`, otherKeys, id, bandwidthKeys)
}

func file(requests ...string) string {
	return `{"path-request": [` + strings.Join(requests, ",") + `]}`
}

func withBandwidth(keys string) string { return file(request("r", keys+",", "")) }

// withHops returns a file whose request includes some hops. A name that ends in "?" is loose. The hops
// are listed backward, so that only their indices give the order.
func withHops(names ...string) string {
	hops := make([]string, len(names))
	for i, name := range names {
		kind := "STRICT"
		name, isLoose := strings.CutSuffix(name, "?")
		if isLoose {
			kind = "LOOSE"
		}
		hops[len(names)-1-i] = fmt.Sprintf(`{"explicit-route-usage": "route-include-ero", "index": %d,
			"num-unnum-hop": {"node-id": %q, "link-tp-id": "unused", "hop-type": %q}}`, i, name, kind)
	}
	return file(request("r", "", `"explicit-route-objects": {"route-object-include-exclude": [`+strings.Join(hops, ",")+`]},`))
}

func withSynchronization(list string) string {
	return `{"synchronization": [` + list + `],` + file(request("1", "", ""), request("2", "", ""), request("3", "", ""))[1:]
}

func TestEveryFormOfJSON(t *testing.T) {
	plain := file(request("r", `"technology": "flexi-grid", "trx_type": "T", "trx_mode": "m 1", "path_bandwidth": "250000000000.0",
		"output-power": null, "max-nb-of-channel": null, "effective-freq-slot": [{"N": null, "M": null}],`,
		`"src-tp-id": "x", "dst-tp-id": "y", "bidirectional": true,`))
	want := spectrum.Request{Source: a, Target: e, Gbps: 250}.With(
		spectrum.Constraints{Label: "r", Transceiver: "T", Mode: "T m 1", SpacingMHz: 50_000})
	for _, form := range []string{"%s", `{"gnpy-path-computation:services": %s}`, `{"gnpy-api:api": {"gnpy-path-computation:services": %s}}`} {
		got := read(fmt.Sprintf(form, plain))
		tn.OK(t, got.err)
		tn.Equal(t, form, got.requests, []spectrum.Request{want})
		tn.Equal(t, "warnings", got.warnings, "")
	}
}

func TestOnlyWhatIsNotModeledIsWarnedOf(t *testing.T) {
	for keys, warning := range map[string]string{
		`"output-power": 0.002`:   `own power is not modeled, so the line's is used and the SNR may be too good, in request(s): "r"`,
		`"tx_power": 0.002`:       "own power",
		`"max-nb-of-channel": 40`: "number of channels",
		`"max-nb-of-channel": 95`: "",
		`"color": "red"`:          `the key "color" is not known`,
		`"color": null`:           "",
		`"path_bandwidth": 0`:     "no bandwidth",
		`"spacing": 40e9`:         "rounded up",
	} {
		read(withBandwidth(keys)).check(t, keys, spectrum.Constraints{}, warning)
	}
	tn.Equal(t, "no bandwidth", read(withBandwidth(`"path_bandwidth": null`)).requests[0].Gbps, 1.0)
	tn.Equal(t, "rounded", read(withBandwidth(`"spacing": 40e9`)).requests[0].Constraints().SpacingMHz, 50_000)
}

func TestNAndM(t *testing.T) {
	channel := func(n, m int) spectrum.Constraints {
		return spectrum.Constraints{Channel: spectrum.Channel{N: n, M: m}}
	}
	for slots, want := range map[string]struct {
		constraints spectrum.Constraints
		warning     string
	}{
		`{"N": -8, "M": 4}`:                   {channel(-8, 4), ""},
		`{"N": 12, "M": 8}, {"N": 0, "M": 4}`: {channel(8, 12), ""},
		`{"N": 0}`:                            {channel(0, 4), "room for only one carrier"},
		`{"M": 4}`:                            {spectrum.Constraints{MaxCarriers: 1}, ""},
		`{"M": 8}`:                            {warning: "an M with no N"},
		`{"N": 0, "M": 4}, {"N": 40, "M": 4}`: {warning: "not side by side"},
		`{"N": 0, "M": 4}, {"N": null}`:       {warning: "open figures"},
	} {
		read(withBandwidth(`"effective-freq-slot": [`+slots+`]`)).check(t, slots, want.constraints, want.warning)
	}
}

func TestHopsToInclude(t *testing.T) {
	type nodes = []topology.NodeID
	type links = []topology.LinkID
	const notForced = "another way between them"
	for hops, want := range map[string]struct {
		via, loose nodes
		avoided    links
		warning    string
	}{
		"roadm A,C,B?,trx E": {via: nodes{c, b}, loose: nodes{b}},
		"n1?,n2?,D":          {via: nodes{d}, warning: `the loose hop "n2" names no one node`},
		"B,C,B?":             {via: nodes{b, c}, warning: "pass a node twice"},
		"amp ab":             {via: nodes{b}, avoided: links{8, 12}},
		"ab,amp ab,B,bc1":    {via: nodes{b, c}, avoided: links{8, 10, 12}},
		"de":                 {via: nodes{d}, avoided: links{12}},
		"ab?":                {via: nodes{b}, loose: nodes{b}, warning: notForced},
		"bc1,C":              {via: nodes{b, c}, avoided: links{10}, warning: notForced},
		"bc2,bc1":            {via: nodes{c, b}, avoided: links{10}, warning: notForced},
		"bc1,cd":             {via: nodes{b, c, d}, avoided: links{10}},
		"cd?":                {warning: "either direction"},
	} {
		constraints := spectrum.Constraints{Via: want.via, LooseVia: want.loose, AvoidLinks: want.avoided}
		read(withHops(strings.Split(hops, ",")...)).check(t, hops, constraints, want.warning)
	}
}

func groups(names ...string) (all []spectrum.DisjointGroup) {
	for _, name := range names {
		all = append(all, spectrum.DisjointGroup{Name: name, By: spectrum.LinkDisjoint})
	}
	return all
}

func TestSynchronizationMakesLinkDisjointGroups(t *testing.T) {
	got := read(withSynchronization(`
		{"synchronization-id": "s", "svec": {"relaxable": "false", "disjointness": "node link", "request-id-number": ["1", 2]}},
		{"synchronization-id": "s", "svec": {"relaxable": false, "disjointness": "link", "request-id-number": ["3", "1", "1"]}}`))
	got.check(t, "first", spectrum.Constraints{DisjointGroups: groups("s", "s (2)")}, "")
	tn.Equal(t, "second", got.requests[1].Constraints().DisjointGroups, groups("s"))
	tn.Equal(t, "third", got.requests[2].Constraints().DisjointGroups, groups("s (2)"))

	for keys, warning := range map[string]string{`"relaxable": true`: "relaxable is not modeled", `"disjointness": "srlg"`: "only links"} {
		got := read(withSynchronization(`{"synchronization-id": "a|b", "svec": {"request-id-number": ["1", "2"], ` + keys + `}}`))
		got.check(t, keys, spectrum.Constraints{DisjointGroups: groups("a b")}, warning)
	}
}

const sheetHeader = ",,,,,,,,optional\nroute id,Source,Destination,TRX type,Mode,System: spacing,System: input power (dBm)," +
	"System: nb of channels,routing: disjoint from,routing: path,routing: is loose?,path bandwidth\n"

func TestTheServiceSheet(t *testing.T) {
	const rows = "1,A,E,T,m,37.5,,,2,A | C | B,no,300\n2,E,B,T,,75,,63,,roadm D,,100"
	book := tn.Workbook("Nodes", "City\nA", "Links", "Node A,Node Z\nA,B", "Eqpt", "Node A,Node Z\nA,B", "Service", sheetHeader+rows)
	for _, text := range []string{book, sheetHeader + rows} {
		got := read(text)
		tn.OK(t, got.err)
		tn.Equal(t, "warnings", got.warnings, "")
		tn.Equal(t, "requests", got.requests, []spectrum.Request{
			spectrum.Request{Source: a, Target: e, Gbps: 300}.With(spectrum.Constraints{
				Label: "1", Transceiver: "T", Mode: "T m", SpacingMHz: 37_500, Via: []topology.NodeID{c, b}, DisjointGroups: groups("1"),
			}),
			spectrum.Request{Source: e, Target: b, Gbps: 100}.With(spectrum.Constraints{
				Label: "2", Transceiver: "T", SpacingMHz: 75_000, Via: []topology.NodeID{d}, LooseVia: []topology.NodeID{d}, DisjointGroups: groups("1"),
			}),
		})
	}
	for row, warning := range map[string]string{"1,A,E,,,50,0,,,,,100": "own power", "1,A,E,,,50,,,,,,100,,remark": "no heading"} {
		read(tn.Workbook("Service", sheetHeader+row)).check(t, row, spectrum.Constraints{}, warning)
	}
}

func TestBadRequestsAreNamed(t *testing.T) {
	for _, test := range []struct{ text, cause string }{
		{file(), "no requests"},
		{file(request("r", "", ""), request("r", "", "")), `two requests have the ID "r"`},
		{file(request("r", "", `"source": "trx Z",`)), `request "r": unknown node "trx Z"`},
		{file(request("r", "", `"source": "E",`)), `both at "E"`},
		{withBandwidth(`"spacing": 50`), "JSON gives it in Hz"},
		{withBandwidth(`"spacing": "wide"`), "not a finite number"},
		{withBandwidth(`"path_bandwidth": -1`), "negative"},
		{withBandwidth(`"effective-freq-slot": [{"N": 0.5}]`), "whole numbers"},
		{withBandwidth(`"effective-freq-slot": [{"N": 0, "M": 3}]`), "too narrow"},
		{withBandwidth(`"effective-freq-slot": [{"N": 0, "M": 4}, {"N": 4, "M": 4}]`), "overlap"},
		{withBandwidth(`"spacing": null, "effective-freq-slot": [{"N": 0}]`), "neither an M nor a spacing"},
		{withHops("Z"), `the strict hop "Z" names no one node`},
		{withHops("twice"), "names no one node or link"},
		{withHops("amp ba"), "pass a node twice"},
		{withHops("E", "B"), "pass a node twice"},
		{strings.Replace(withHops("B"), "STRICT", "FIRM", 1), "neither STRICT nor LOOSE"},
		{strings.Replace(withHops("B"), "include-ero", "exclude-ero", 1), "only route-include-ero"},
		{withSynchronization(`{"svec": {"request-id-number": ["1", "9"]}}`), `request "9" is to be disjoint`},
		{tn.Workbook("Service", sheetHeader+"1,A,E,T,,wide"), `sheet "Service", cell F3`},
		{tn.Workbook("Service", sheetHeader+"1,A,Z,T,,50"), `sheet "Service", row 3: request "1"`},
	} {
		tn.Names(t, read(test.text).err, test.cause)
	}
}

func TestGNPysExample(t *testing.T) {
	folder := filepath.Join(tn.Corpus(t), "..", "physics", "gnpy")
	mesh := tn.Must(topoio.ReadFile(filepath.Join(folder, "meshTopologyExampleV2.json"), topoio.Options{})).Topology
	got := readOn(mesh, string(tn.Must(os.ReadFile(filepath.Join(folder, "meshTopologyExampleV2_services.json")))))
	tn.OK(t, got.err)
	tn.Equal(t, "requests", len(got.requests), 8)
	tn.Equal(t, "warnings, of power and of load", strings.Count(got.warnings, "\n"), 2)
	via := []topology.NodeID{tn.Must(mesh.NodeByName("Lannion_CAS")), tn.Must(mesh.NodeByName("Lorient_KMA"))}
	tn.Equal(t, "request 1", got.requests[1].Constraints(), spectrum.Constraints{
		Label: "1", Transceiver: "Voyager", Mode: "Voyager mode 1", SpacingMHz: 50_000, Via: via, LooseVia: via, DisjointGroups: groups("3"),
	})
}
