package topoio_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/formats/dot"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func sample(name string) string { return string(tn.Must(os.ReadFile("testdata/" + name))) }

func read(text string) (topoio.File, error) {
	return topoio.Read(strings.NewReader(text), topoio.Options{})
}

// fibers reads a file, and lists its fibers or gives the error.
func fibers(text string) string {
	f, err := read(text)
	if err != nil {
		return err.Error()
	}
	var list []string
	for _, fiber := range f.Topology.Fibers() {
		list = append(list, fmt.Sprintf("%s-%s %.7g", f.Topology.Node(fiber.A).Name, f.Topology.Node(fiber.B).Name, fiber.Km))
	}
	return strings.Join(list, ", ")
}

func TestEveryFormatAsPeopleSaveIt(t *testing.T) {
	const triangle = "Köln-Le Mans 612.5, Le Mans-Genève 1480, Genève-Köln 520.25"
	for file, want := range map[string]string{
		"triangle.csv": triangle, "triangle.json": triangle, "triangle.gml": triangle, "triangle.graphml": triangle,
		"equator.txt": "West-East 10007.56", "equator.xml": "West-East 10007.56", "chain.json": "roadm A-roadm B 100",
	} {
		variants := tn.Encodings(sample(file))
		if strings.HasSuffix(file, ".csv") {
			variants = tn.Spreadsheets(sample(file))
		}
		for variant, text := range variants {
			tn.Equal(t, file+" as "+variant, fibers(text), want)
		}
	}
}

func TestEdgeLists(t *testing.T) {
	for text, want := range map[string]string{
		"3\n2\n1 2 10\n2 3 20":                    "1-2 10, 2-3 20",
		"# note\n3 2\n1  2\t10 # short\n2 3 20\n": "1-2 10, 2-3 20",
		"A small net\n1 2 10\n2 3 20":             "1-2 10, 2-3 20",
		"Links, 2024\n1 2 10,5\n2 3 20,5":         "1-2 10.5, 2-3 20.5",
		"1 2 10\n2 1 10\n2 3 20\n3 2 20":          "1-2 10, 2-3 20",
		"1 2 10\n1 2 10\n2 1 10\n2 1 10":          "1-2 10, 1-2 10",
		"1 2 10\n1 2 30":                          "1-2 10, 1-2 30",
		"x,y,10 km\ny,z,20km":                     "x-y 10, y-z 20",
		"1.0e+00 2.0e+00 1.5e+02":                 "1-2 150",
		"A,B,10 km\nB,C,20 km":                    "A-B 10, B-C 20",
		"A,B,10\nB,C,20":                          "A-B 10, B-C 20",
		"a,b,km\nA,B,10":                          "A-B 10",
		"Von;Nach;Strecke (m)\nA;B;500":           "A-B 0.5",
		"km,to,from\n7,x,y":                       "y-x 7",
		"from,to,Length [mi]\nx,y,100":            "x-y 160.9344",
		"from,to,cost,Route km\nx,y,1,7":          "x-y 7",
		"from;to;km\nx;y;1.250,5\ny;z;1.250":      "x-y 1250.5, y-z 1250",
		"from;to;km\nx;y;1,250\ny;z;2 000":        "x-y 1.25, y-z 2000",
		"from,to,km\nx,y,\"1,250\"\ny,z,0.5":      "x-y 1250, y-z 0.5",
		"from,to,km\n1.0,2.0,5\n02,3,6":           "1-2 5, 2-3 6",
		"from,to,km\nx,y,5\nfrom,to,km\nY,z,6":    "x-y 5, y-z 6",
	} {
		tn.Equal(t, text, fibers(text), want)
	}
}

func TestErrorsGiveTheLineAndTheCause(t *testing.T) {
	nodes := `{"nodes": [{"id": 1}, {"id": 2}]`
	for text, cause := range map[string]string{
		"":                              "empty",
		"PK\x03\x04\x00\x00":            "not text",
		"some words":                    "no length",
		"from;to;km\nx;y;1.250":         `line 2: length "1.250" is ambiguous`,
		"from,to,km\nx,y,\"1,250\"":     `line 2: length "1,250" is ambiguous`,
		"from,to,km\nx,y,12,5":          "line 2: 4 values under 3 headings",
		"from,to,km\nx,y,5\n\ny,z,far":  `line 4: length "far" is not a finite number`,
		"1,2,far\n2,3,5":                `line 1: length "far"`,
		"km,from,to\n#N/A,x,y":          `line 2: "#N/A" is a spreadsheet's error value`,
		"id,source,km\n1,x,5":           `lacks target (it has "id", "source", "km"`,
		"A,B,1OO\nB,C,5":                `line 1: length "1OO"`,
		"from,to,km\nx,y,NaN":           "not a finite number",
		"from,to,km\nx,y,-5":            "-5 km long",
		"from,to,km\nx,y,5\ny,z":        `line 3: link "y" to "z" has no length`,
		"from,to,km,km\nx,y,5,6":        "two columns",
		"from,to,length (ft)\nx,y,5":    "unknown unit",
		"9,1,2,10\n8,2,3,20":            "ambiguous without a header",
		"4 3\n1 2 10\n2 3 20":           "nor the counts",
		"3 2\n0 1\n1 2":                 "line 2: link \"0\" to \"1\" has no length",
		"graph {\n a -- b\n}":           `line 2: link "a" to "b" has no length (in DOT`,
		"graph [ node [ id 1 ]":         "cut off",
		"<svg/>":                        "neither GraphML nor",
		nodes:                           "cut off",
		nodes + "}":                     `"links" or "edges"`,
		strings.Repeat("[", 200):        "limit of 100",
		strings.Repeat("<a>", 200):      "limit of 100",
		strings.Repeat("graph [ ", 200): "limit of 100",
		sample("equator.txt")[:200]:     "line 14",
		nodes + `, "links": [{"source": 1, "target": 3}]}`:                                   `node "3"`,
		nodes + `, "links": [{"src": 1, "dst": 2, "length": 1, "slots": {"C": 0, "L": 0}}]}`: "no slots in any band",
		strings.Replace(sample("equator.xml"), "geographical", "pixel", 1):                   "DefaultKm",
		strings.ReplaceAll(sample("chain.json"), `Roadm"`, `Transceiver"`):                   "no ROADM",
		strings.Replace(sample("chain.json"), `"to_node": "f2"`, `"to_node": "f1"`, 1):       "loop",
	} {
		_, err := read(text)
		tn.Names(t, err, cause)
	}
	_, err := topoio.ReadFile(tn.TempFile(t, "net.csv", "from,to,km\nx,y,?"), topoio.Options{})
	tn.Names(t, err, "net.csv: line 2")
}

func TestWarnings(t *testing.T) {
	for text, warning := range map[string]string{
		"1 2 10\n2 2 5":              "self loop",
		"1 2 10\n2 1 10\n2 3 5":      "no reverse",
		"1 2 10\n2 1 12":             "both get the longer",
		"1 2 10\n3 4 10":             "disconnected",
		"1 2 1\n2 1 1\n2 3 1\n3 1 1": "parallel",
		sample("equator.txt"):        "great-circle",
		sample("triangle.json"):      `the link attribute "weight" is not used`,
		strings.Replace(sample("triangle.gml"), "Le Mans", "Köln", 1): `named "Köln (0)"`,
	} {
		if got := strings.Join(tn.Must(read(text)).Warnings, "\n"); !strings.Contains(got, warning) {
			t.Errorf("%q warns %q, not of %q", text, got, warning)
		}
	}
	tn.Equal(t, "a clean file", len(tn.Must(read(strings.Replace(sample("triangle.json"), `"weight": 1,`, "", 1))).Warnings), 0)
}

func TestMissingLengths(t *testing.T) {
	// Were x the latitude, these would be 6,672 km apart.
	const text = `{"nodes": [{"id": "a", "x": 0, "y": 60}, {"id": "b", "pos": [60, 60]}, {"id": "c"}],
		"links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]}`
	got := tn.Must(topoio.Read(strings.NewReader(text), topoio.Options{RouteFactor: 2, DefaultKm: 9})).Topology.Fibers()
	tn.Equal(t, "km", [2]float64{math.Round(got[0].Km / 2), got[1].Km}, [2]float64{3220, 9})
}

func TestWrittenNamesStayText(t *testing.T) {
	nodes := []topology.Node{{Name: `=a"\`, Located: true, Longitude: 2, Latitude: 0}, {Name: "<b> -- c", Regenerator: true}, {Name: "1.0"}, {Name: "1"}}
	topo := tn.Must(topology.New(nodes, []topology.Fiber{{A: 0, B: 1, Km: 5.5}, {A: 1, B: 0, Km: 5.5}, {A: 2, B: 3}}))
	var asJSON, asDOT strings.Builder
	tn.OK(t, topoio.WriteJSON(&asJSON, topo))
	again := tn.Must(read(asJSON.String())).Topology
	tn.Equal(t, "nodes", again.Nodes(), topo.Nodes())
	tn.Equal(t, "fibers", again.Fibers(), topo.Fibers())

	tn.OK(t, topoio.WriteDOT(&asDOT, topo))
	tn.Equal(t, "DOT statements", len(tn.Must(dot.ParseString(asDOT.String())).Graphs[0].Stmts), 7)
}

func TestTheCorpusLoadsWithItsManifestsCounts(t *testing.T) {
	dir, loaded := tn.Corpus(t), 0
	for line := range strings.Lines(string(tn.Must(os.ReadFile(filepath.Join(dir, "MANIFEST.tsv"))))) {
		c := strings.Split(line, "\t")
		listed, err := strconv.Atoi(c[5])
		if err != nil {
			continue // the header, or not a topology
		}
		path, nodes, km := filepath.Join(dir, c[0]), tn.Must(strconv.Atoi(c[4])), 0.0
		f, err := topoio.ReadFile(path, topoio.Options{})
		if nodes == 0 {
			tn.Names(t, err, "no ROADM")
			continue
		} else if err != nil && c[7] == "-" {
			tn.Names(t, err, "has no length")
			f, err = topoio.ReadFile(path, topoio.Options{DefaultKm: 1})
		}
		tn.OK(t, err)
		count := func(warning string) int { return strings.Count(strings.Join(f.Warnings, "\n"), warning) }
		// One table has a capacity and a cost. The other files carry only what their formats are known to.
		tn.Equal(t, c[0]+" warns of something unused", count("not used") > 0, strings.Contains(c[0], "rnpBrazil"))
		ways := 1
		if c[6] != "no" || strings.Contains(c[8], "lists both directions") {
			ways = 2
		}
		tn.Equal(t, c[0], [2]int{f.Topology.NumNodes(), f.Topology.NumLinks()/2*ways - count("no reverse") + count("self loop")}, [2]int{nodes, listed})
		for _, fiber := range f.Topology.Fibers() {
			km += fiber.Km * float64(ways)
		}
		if want, err := strconv.ParseFloat(c[7], 64); err == nil && count("reverse") == 0 && math.Abs(km-want) > 0.01 {
			t.Errorf("%s: %g km, want %g", c[0], km, want)
		}
		loaded++
	}
	if loaded < 40 {
		t.Errorf("only %d topologies were loaded", loaded)
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range tn.Must(os.ReadDir("testdata")) {
		if !file.IsDir() {
			f.Add(sample(file.Name()))
		}
	}
	f.Add("3\n2\n1 2 10\n2 3 20")
	f.Add(`{"nodes":[{"id":0},{"id":1}],"links":[{"src":0,"dst":1,"length":5,"slots":[[8,9],[8]]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		got, err := topoio.Read(strings.NewReader(text), topoio.Options{DefaultKm: 1})
		if err != nil || got.Topology.NumLinks() == 0 {
			return
		}
		var written strings.Builder
		tn.OK(t, topoio.WriteJSON(&written, got.Topology))
		again, err := read(written.String())
		tn.OK(t, err)
		tn.Equal(t, "fibers", again.Topology.Fibers(), got.Topology.Fibers())
	})
}

// BenchmarkRead reads random networks, to show that time and memory are linear.
func BenchmarkRead(b *testing.B) {
	for _, size := range []int{1000, 10_000} {
		topo := tn.RandomTopology(tn.Rand(1), size, size, 0)
		var asJSON, csv, gml, xml strings.Builder
		tn.OK(b, topoio.WriteJSON(&asJSON, topo))
		for n := range size {
			fmt.Fprintf(&gml, "node [ id %d ]\n", n)
			fmt.Fprintf(&xml, "<node id='%d'/>\n", n)
		}
		for _, f := range topo.Fibers() {
			fmt.Fprintf(&csv, "%d,%d,%g\n", f.A, f.B, f.Km)
			fmt.Fprintf(&gml, "edge [ source %d target %d km %g ]\n", f.A, f.B, f.Km)
			fmt.Fprintf(&xml, "<edge source='%d' target='%d'><data key='km'>%g</data></edge>\n", f.A, f.B, f.Km)
		}
		for _, c := range [][2]string{
			{"json", asJSON.String()}, {"csv", csv.String()}, {"gml", "graph [" + gml.String() + "]"},
			{"graphml", "<graphml><graph>" + xml.String() + "</graph></graphml>"},
		} {
			b.Run(fmt.Sprint(c[0], "/", size), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					tn.Must(read(c[1]))
				}
			})
		}
	}
}
