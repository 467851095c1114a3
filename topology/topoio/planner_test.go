package topoio_test

import (
	"fmt"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func TestPlannersTablesAndGraphs(t *testing.T) {
	const nodes = `{"nodes": [{"name": "Elm"}, {"name": "Fir"}], "links": `
	for text, want := range map[string]string{
		"Link,Node Code (A),Node Code (B),Distance [km]\n1,A,B,10": "A-B 10",
		"source,target,weight,fiber_km\nA,B,1,80":                  "A-B 80",
		"#Link\tNode A\tNode B\tLength\n1 1 2 100\n2 2 3 200":      "1-2 100, 2-3 200",
		"Node 1,Node 2,80 km\nNode 2,Node 3,500 m":                 "Node 1-Node 2 80, Node 2-Node 3 0.5",
		"from,to,km\nA,B,10\nTotal,,10":                            "A-B 10",
		"id,from,to,km\n1,A,B,10\n,,Total length,10 km":            "A-B 10",
		"from,to,km\nA,B,10\nTotal,Total,10":                       "A-B 10",
		"1 2 10\n2 3 20\nTotal 30":                                 "1-2 10, 2-3 20",
		"from,to,km\n1,2,10\nSum,2,5":                              "1-2 10, Sum-2 5",

		nodes + `[{"origin": "Elm", "destination": "Fir", "Route length [km]": 80}]}`: "Elm-Fir 80",
		nodes + `[{"from": "Elm", "to": "Fir", "length": "500 m"}]}`:                  "Elm-Fir 0.5",
		`{"graph": {"nodeNum": 3, "edges": [{"source": 2, "target": 1, "km": 4}]}}`:   "2-1 4",
	} {
		tn.Equal(t, text, fibers(text), want)
	}
}

func TestSlotsOfLinks(t *testing.T) {
	const nodes = `{"nodes": [{"id": 0}, {"id": 1}], "links": `
	for text, want := range map[string]string{
		"source,target,km,slots\nA,B,10,8":                                   "8 1 [] false",
		"source,target,km,slots\nA,B,10,8\nB,A,10,6":                         "6 1 [[8] [6]] true",
		"source,target,km,No. of slots,cores\nA,B,10,8,2\nB,C,5,4,\nC,D,5,,": "4 1 [[8 8] [8 8] [4] [4] [4] [4]] false",
		"source,target,km,cores,slot width (GHz)\nA,B,10,96,50":              "0 0 [] false",
		nodes + `[{"source": 0, "target": 1, "km": 1, "slots": 8}]}`:         "8 1 [] false",
		nodes + `[{"src": 0, "dst": 1, "km": 1, "slots": 8}]}`:               "8 1 [] true",
		sample("flexgridsim.xml"):                                            "64 1 [] true",
		sample("links-destination-size.json"):                                "64 1 [] true",
	} {
		f := tn.Must(read(text))
		tn.Equal(t, text, fmt.Sprint(f.Slots, f.Cores, f.LinkSlots, f.SlotsByDirection), want)
	}
	for cells, cause := range map[string]string{
		"0,1":   `line 2: slots "0" is not a positive whole number`,
		"8.5,1": `line 2: slots "8.5" is not a positive whole number`,
		"8,65":  "65 cores exceed the limit",
		",2":    "its slots are missing",
	} {
		_, err := read("source,target,km,slots,cores\nA,B,10," + cells)
		tn.Names(t, err, cause)
	}
}

func TestJoinedLinksKeepTheirRisksAndTheirCommonSlots(t *testing.T) {
	book := tn.Workbook(
		"Nodes", "City,Country,Latitude,Longitude,Type\nA,X,1,1,ROADM\nx,X,1,2,ILA\nB,X,1,3,ROADM",
		"Links", "Node A,Node Z,slots,Distance (km),Cable id,Distance (km),Cable id\nA,x,8,80,c1,,c2\nx,B,6,70,c3,,",
	)
	tn.Equal(t, "unused", len(warningsWith(readWith(t, book, topoio.Options{}), `the column "Cable id" is not used`)), 1)
	f := readWith(t, book, topoio.Options{Columns: columnsOf(t, "risk=Cable id")})
	tn.Equal(t, "risk groups", f.Topology.Fibers()[0].RiskGroups, "c1|c2|c3")
	tn.Equal(t, "slots", f.Slots, 6)
}

func TestTheUserNamesTheSheets(t *testing.T) {
	book := tn.Workbook(
		"2024", "source,target,km\nA,B,1", "2025", "source,target,km\nA,B,2",
		"Old sites", "name,lat,lon\nA,1,1\nB,1,2", "New sites", "name,lat,lon\nA,7,1\nB,7,2",
	)
	summary := func(f topoio.File) string {
		return fmt.Sprintf("%g km at %g, %d warning(s)", f.Topology.Fibers()[0].Km, f.Topology.Node(0).Latitude, len(f.Warnings))
	}
	unnamed := readWith(t, book, topoio.Options{})
	tn.Equal(t, "by default", summary(unnamed), "1 km at 1, 2 warning(s)")
	tn.Equal(t, "rivals", len(warningsWith(unnamed, "would fit too")), 2)
	tn.Equal(t, "by options", summary(readWith(t, book, topoio.Options{Sheet: "2025", NodesSheet: "new sites"})), "2 km at 7, 0 warning(s)")
	byPath := tn.Must(topoio.ReadFile(tn.TempFile(t, "net.xlsx", book)+"#2025", topoio.Options{Nodes: strings.NewReader(book), NodesSheet: "New sites"}))
	tn.Equal(t, "by path", summary(byPath), "2 km at 7, 0 warning(s)")

	for _, o := range []topoio.Options{{Sheet: "2026"}, {NodesSheet: "2026"}} {
		_, err := topoio.Read(strings.NewReader(book), o)
		tn.Names(t, err, `sheet "2026" is missing`)
		_, err = topoio.Read(strings.NewReader("A,B,1"), o)
		tn.Names(t, err, "not a workbook")
	}
}

func TestErrorsInAWorkbookNameTheirSheet(t *testing.T) {
	const links = "source,target,km\nA,B,1"
	for cause, sheets := range map[string][]string{
		`sheet "README": this looks like notes`:            {"README", "Author,Jo\nVersion,3"},
		`sheet "Links", cell C2: the link is -1 km long`:   {"Links", "source,target,km\nA,B,-1"},
		`sheet "Links", cell B2: "#N/A"`:                   {"Links", "A,B,1\nB,#N/A,2"},
		`sheet "Distances", cell C3: "#REF!"`:              {"Distances", ",A,B,C\nA,0,1,2\nC,2,#REF!,0\nB,1,0,3"},
		`a link names node "B"`:                            {"Links", links, "Nodes", "name,lat,lon\nA,1,1"},
		`sheet "Links"`:                                    {"Links", links, "Nodes", "name,lat,lon\nA,1,1"},
		`sheet "Nodes", cell B3: latitude "north"`:         {"Links", links, "Nodes", "name,lat,lon\nA,1,1\nB,north,1"},
		`sheet "Nodes", row 3: node ID "A" is given twice`: {"Links", links, "Nodes", "name,lat,lon\nA,1,1\nA,2,2"},
	} {
		_, err := topoio.Read(strings.NewReader(tn.Workbook(sheets...)), topoio.Options{DefaultKm: 1})
		tn.Names(t, err, cause)
	}
}
