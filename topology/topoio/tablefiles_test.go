package topoio_test

import (
	"archive/zip"
	"io"
	"path/filepath"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func tableFiles() map[string]string {
	const ring, numbered = "A-B 100, A-D 400.5, B-C 200, C-D 300", "1-2 100, 1-4 400.5, 2-3 200, 3-4 300"
	return map[string]string{
		"site_a,site_b,length_m\nA,B,80000\nB,C,120000\n":                                                                      "A-B 80, B-C 120",
		"here,there,lengthInMiles\nA,B,100\n":                                                                                  "A-B 160.9344",
		"from,to,loss (dB/km),cost_per_km,span metres\nA,B,0.2,7,500\n":                                                        "A-B 0.5",
		"0,100,0,400.5\n100,0,200,0\n0,200,0,300\n400.5,0,300,0\n":                                                             numbered,
		"0,100,0,400.5\n0,0,200,0\n0,0,0,300\n0,0,0,0\n":                                                                       numbered,
		",A,B,C,D\nA,0,100,0,400.5\nB,100,0,200,0\nC,0,200,0,300\nD,400.5,0,300,0\n":                                           ring,
		"A,B,C,D\n0,100,-1,400.5\n100,0,200,inf\n-1,200,0,300\n400.5,inf,300,0\n":                                              ring,
		"A,-,100,,400.5\nB,100,-,200,\nC,,200,-,300\nD,400.5,,300,-\n":                                                         ring,
		"metres to (m),1,2\n1,0,500\n2,500,0\n":                                                                                "1-2 0.5",
		"0,100,200\n100,0,300\n200,300,0\n":                                                                                    "1-2 100, 1-3 200, 2-3 300",
		"0,1,100\n2,0,200\n1,2,300\n":                                                                                          "0-1 100, 2-0 200, 1-2 300",
		",,east,,west,\nNode A,Node Z,Distance (km),Fiber type,Distance (km),Fiber type\nA,B,70,SSMF,71,SSMF\nB,C,55,SSMF,,\n": "A-B 71, B-C 55",
		"id,name,latitude,longitude\n7,A,45.5,0\n8,B,54.5,0\nsource,target\n7,8\n":                                             "A-B 1000.756",
		"source,target\nA,B\nNodes\nsite,lon,lat\nA,0,45.5\nB,0,54.5\n":                                                        "A-B 1000.756",
	}
}

func TestTopologiesInTablesAsPeopleSaveThem(t *testing.T) {
	for text, want := range tableFiles() {
		for variant, saved := range tn.Spreadsheets(text) {
			if variant != "workbook" || !strings.Contains(text, "lat") { // there, nodes have a sheet of their own
				tn.Equal(t, text+variant, strings.ToUpper(fibers(saved)), want)
			}
		}
	}
	for text, want := range map[string]string{
		"4\n0 100 0 0\n100 0 200 0\n0 200 0 300\n0 0 300 0\n":                                  "1-2 100, 2-3 200, 3-4 300",
		"```\n,B,A\nA,5,0\nB,0,5\nTotal,5,5\n```\n":                                            "B-A 5",
		"# source target length_m\nA B 500\n":                                                  "A-B 0.5",
		"A B {'length': 100}\nB C {'capacity': 9, 'length_m': np.float64(200.0)}\n":            "A-B 100, B-C 0.2",
		"from,to,note,km\nA,\"New\nYork\",\"one, \"\"two\"\"\n# three\n\",5\nA,C,6\" wide,7\n": "A-New York 5, A-C 7",
		"from;to;\"Length\n(m)\"\nA;B;500\n":                                                   "A-B 0.5",
	} {
		tn.Equal(t, text, fibers(text), want)
	}
}

func TestNoNumberIsGuessedAt(t *testing.T) {
	for text, cause := range map[string]string{
		"site,latitude,longitude\nA,50.1,8.6\nB,52.4,13.3": "table of nodes",
		"A,50.1,8.6\nB,52.4,13.3":                          "table of nodes",
		"here,there,cost\nA,B,7":                           `lacks length (it has "here", "there", "cost"; to say which column holds it, give -column length=`,
		"i j capacity\n1 2 7":                              `lacks length (it has "i", "j", "capacity"`,
		"from,to,aerial_km,duct_km\nA,B,1,2":               "could be meant",
		"0,1,1\n1,0,0\n1,0,0":                              "no length",
		"from,to,km\nA,\"B,5\nB,C,6":                       "line 2: a quote is opened and not closed",
		"A B {'length': 1}\nNew York C {}":                 "line 2: expected two nodes",
		strings.Repeat("a,", 1<<17) + "a":                  "limit of 131072 cells",
		tn.Workbook("Links", "from,to,km\nA,B,far"):        `sheet "Links", cell C2`,
		tn.Workbook("Nodes", "city,lat,lon\nA,1,2"):        "table of nodes",
		tn.Workbook("Empty", ""):                           "workbook is empty",
		zipOf("notes.txt", 1):                              "unpack an archive",
		zipOf("xl/worksheets/sheet1.xml", 25<<20):          "unpacked, the workbook exceeds",
		zipOf("xl/workbook.xml", 9):                        "workbook is",
	} {
		_, err := read(text)
		tn.Names(t, err, cause)
	}
}

func zipOf(name string, size int) string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	tn.Must(io.WriteString(tn.Must(archive.Create(name)), strings.Repeat("x", size)))
	tn.Must(0, archive.Close())
	return file.String()
}

func TestWorkbooksAndTablesOfNodes(t *testing.T) {
	const bench = "Node_ID,Latitude,Longitude,Location Name,Country\n1,45,0,A,X\n2,54,0,B,X\n3,54,1,C,X"
	const edges = "Edge_ID,Source,Destination,Computed Length (km)\n1,1,2,\n2,2,3,70"
	tn.Equal(t, "TopologyBench", fibers(tn.Workbook("Nodes_X", bench, "Edges_X", edges)), "A-B 1000.756, B-C 70")
	beside := tn.Must(topoio.Read(strings.NewReader(edges), topoio.Options{Nodes: strings.NewReader(bench)}))
	tn.Equal(t, "two files", beside.Topology.String(), "nodes=3 links=2 km=1070.756")
	_, err := topoio.Read(strings.NewReader(edges), topoio.Options{Nodes: strings.NewReader(edges)})
	tn.Names(t, err, "the table of nodes: a table of nodes needs a header")

	tn.Equal(t, "GNPy", fibers(tn.Workbook(
		"Nodes", "\n\nCity,State,Country,Region,Latitude,Longitude,Type\nA,,,,1,1,ROADM\nx,,,,,,ILA\ny,,,,,,FUSED\nB,,,,2,2,ROADM\nC,,,,3,3,",
		"Eqpt", "Node A,Node Z,amp type\nA,x,std",
		"Links", "\n,,east\nNode A,Node Z,Distance (km)\nA,x,80\ny,x,70\ny,B,5\nB,C,9",
	)), "A-B 155, B-C 9")
}

// The counts are those of GNPy's own JSON of the same network.
func TestGNPysWorkbook(t *testing.T) {
	f := tn.Must(topoio.ReadFile(filepath.Join(tn.Corpus(t), "..", "inputs", "CORONET_Global_Topology.xlsx"), topoio.Options{}))
	tn.Equal(t, "counts", f.Topology.String(), "nodes=100 links=136 km=170168.147")
}

func FuzzReadTables(f *testing.F) {
	for text := range tableFiles() {
		f.Add(text, "")
	}
	f.Add("A B {'km': 1}", "")
	f.Add("Node A,Node Z,km\nA,x,80\nx,B,5", "City,Lat,Lon,Type\nA,1,1,ROADM\nx,,,\nB,1,2,")
	f.Add(bookLinks, bookNodes)
	f.Fuzz(func(t *testing.T, links, nodes string) {
		for _, text := range []string{links, links + "\n" + nodes, tn.Workbook("Links", links, "Nodes", nodes)} {
			if got, err := topoio.Read(strings.NewReader(text), topoio.Options{DefaultKm: 1}); (err == nil) != (got.Topology != nil) {
				t.Fatal(got, err)
			}
		}
	})
}
