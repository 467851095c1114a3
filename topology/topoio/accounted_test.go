package topoio_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// attribute is a key of a link with its value, or a heading with its cell.
type attribute struct{ key, value string }

// linkWriter writes a network of one link, from a to b, that has the attributes.
type linkWriter func(attributes []attribute) string

// spelled returns the writer that spells each attribute by one format, and puts them in another.
func spelled(file, eachAttribute string) linkWriter {
	return func(attributes []attribute) string {
		var text strings.Builder
		for _, a := range attributes {
			fmt.Fprintf(&text, eachAttribute, a.key, a.value)
		}
		return fmt.Sprintf(file, text.String())
	}
}

// tableOf writes a header and one row.
func tableOf(attributes []attribute) string {
	var headings, cells []string
	for _, a := range attributes {
		headings = append(headings, a.key)
		cells = append(cells, a.value)
	}
	return strings.Join(headings, ",") + "\n" + strings.Join(cells, ",") + "\n"
}

func linkTable(attributes []attribute) string {
	return tableOf(slices.Concat([]attribute{{"source", "a"}}, attributes, []attribute{{"target", "b"}}))
}

// linkWriters has a writer for each kind of file whose links can have further attributes.
func linkWriters() map[string]linkWriter {
	const nodes, inJSON, inXML = `"nodes": [{"id": "a"}, {"id": "b"}]`, `, "%s": %s`, ` %s="%s"`
	return map[string]linkWriter{
		"table":        linkTable,
		"workbook":     func(a []attribute) string { return tn.Workbook("Links", linkTable(a)) },
		"node-link":    spelled(`{`+nodes+`, "links": [{"source": "a", "target": "b"%s}]}`, inJSON),
		"Flex Net Sim": spelled(`{`+nodes+`, "links": [{"id": 0, "src": "a", "dst": "b"%s}]}`, inJSON),
		"SNetS":        spelled(`{`+nodes+`, "links": [{"source": "a", "destination": "b", "size": 1, "spectrum": 12.5e9%s}]}`, inJSON),
		"min-RWA":      spelled(`{"graph": {"nodeNum": 2, "edges": [{"source": 0, "target": 1%s}]}}`, inJSON),
		"Cytoscape": spelled(`{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],
			"edges": [{"data": {"source": "a", "target": "b", "SUID": 7%s}}]}}`, inJSON),
		"GML": spelled(`graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 LinkLabel "10G" graphics [ width 2 ]%s ] ]`, " %s %s"),
		"GraphML": spelled(`<graphml><key id="d9" for="edge" yfiles.type="edgegraphics"/><graph><node id="a"/><node id="b"/>
			<edge source="a" target="b"><data key="d9"><PolyLineEdge/></data>%s</edge></graph></graphml>`, `<data key="%s">%s</data>`),
		"DOT":      spelled(`graph { a -- b [color=red, len=2%s] }`, ", %s=%s"),
		"NetworkX": spelled(`a b {'key': 0%s}`, ", '%s': %s"),
		"Net2Plan": spelled(`<network><node id="1"/><node id="2"/><layer>
			<link id="3" originNodeId="1" destinationNodeId="2" capacity="80.0" isUp="true">%s</link></layer></network>`, `<attribute key="%s" value="%s"/>`),
		"SNDlib": spelled(`<network><networkStructure><nodes><node id="a"/><node id="b"/></nodes><links>
			<link id="L"><source>a</source><target>b</target><setupCost>5</setupCost>%s</link></links></networkStructure></network>`, "<%[1]s>%s</%[1]s>"),
		"FlexGridSim": spelled(`<physical-topology><nodes><node id="0"/><node id="1"/></nodes>
			<links><link id="0" source="0" destination="1" delay="1"%s/></links></physical-topology>`, inXML),
	}
}

// contentOf describes all that was read from a file, apart from the warnings.
func contentOf(f topoio.File) string {
	return fmt.Sprint(f.Topology.Nodes(), f.Topology.Fibers(), f.Slots, f.Cores, f.LinkSlots, f.SNRdB, f.Junctions)
}

func columnsOf(t *testing.T, choices ...string) *topoio.Columns {
	t.Helper()
	var columns topoio.Columns
	for _, choice := range choices {
		tn.OK(t, columns.Set(choice))
	}
	return &columns
}

func readWith(t *testing.T, text string, o topoio.Options) topoio.File {
	t.Helper()
	f, err := topoio.Read(strings.NewReader(text), o)
	tn.OK(t, err)
	return f
}

func warningsWith(f topoio.File, text string) []string {
	return slices.DeleteFunc(slices.Clone(f.Warnings), func(warning string) bool { return !strings.Contains(warning, text) })
}

// unknownName returns a heading that means nothing, though it may hold a word that does.
func unknownName(rng *rand.Rand) string {
	return tn.Pick(rng, "owner", "source_port", "length_class", "slotVendor", "risk_owner", "Year") + fmt.Sprint("_q", rng.IntN(100))
}

// checkNamedOnce checks that something which was added to a file changed nothing but one warning.
func checkNamedOnce(t *testing.T, what string, clean, extended topoio.File, name string) {
	t.Helper()
	tn.Equal(t, what, contentOf(extended), contentOf(clean))
	tn.Equal(t, what+": warnings that name "+name, len(warningsWith(extended, `"`+name+`"`)), 1)
	tn.Equal(t, what+": warnings", len(extended.Warnings), len(clean.Warnings)+1)
}

func TestAnUnknownAttributeOfALinkIsNamedOnce(t *testing.T) {
	for kind, write := range linkWriters() {
		for seed := range 20 {
			rng := tn.Rand(seed)
			optional := []attribute{{"SRG", "7"}, {"gsnr_db", "20"}, {"slots", "96"}}
			known := slices.Concat(optional[:rng.IntN(len(optional)+1)], []attribute{{"length_km", "80"}})
			clean := readWith(t, write(known), topoio.Options{})
			tn.Equal(t, kind+": needless warnings", len(warningsWith(clean, "not used")), 0)

			name := unknownName(rng)
			text := write(slices.Insert(known, rng.IntN(len(known)+1), attribute{name, fmt.Sprint(rng.IntN(999))}))
			checkNamedOnce(t, text, clean, readWith(t, text, topoio.Options{}), name)
			ignored := readWith(t, text, topoio.Options{Columns: columnsOf(t, "ignore="+name)})
			tn.Equal(t, kind+": warnings when ignored", ignored.Warnings, clean.Warnings)
		}
	}
}

func TestAnUnknownColumnOfNodesIsNamedOnce(t *testing.T) {
	const links = "source,target,km\na,b,80\n"
	readers := map[string]func(nodes string) topoio.File{
		"above the links": func(nodes string) topoio.File { return readWith(t, nodes+links, topoio.Options{}) },
		"below the links": func(nodes string) topoio.File { return readWith(t, links+nodes, topoio.Options{}) },
		"on a sheet": func(nodes string) topoio.File {
			return readWith(t, tn.Workbook("Nodes", nodes, "Links", links), topoio.Options{})
		},
		"in a file": func(nodes string) topoio.File {
			return readWith(t, links, topoio.Options{Nodes: strings.NewReader(nodes)})
		},
		"in a workbook": func(nodes string) topoio.File {
			return readWith(t, links, topoio.Options{Nodes: strings.NewReader(tn.Workbook("Sites", nodes))})
		},
	}
	for where, readNodes := range readers {
		for seed := range 20 {
			rng := tn.Rand(seed)
			rows := [][]string{{"name", "lat", "lon"}, {"a", "50", "8"}, {"b", "51", "9"}}
			name, column := unknownName(rng), rng.IntN(4)
			var clean, extended string
			for i, row := range rows {
				clean += strings.Join(row, ",") + "\n"
				extended += strings.Join(slices.Insert(row, column, []string{name, "1", "2"}[i]), ",") + "\n"
			}
			checkNamedOnce(t, where, readNodes(clean), readNodes(extended), name)
		}
	}
}

func TestAnUnknownSheetIsNamedOnce(t *testing.T) {
	const nodes = "name,lat,lon\na,50,8\nb,51,9\nc,52,9"
	for seed := range 60 {
		rng := tn.Rand(seed)
		links := tn.Pick(rng, "source,target,km\na,b,80\nb,c,90", "a,b,80\nb,c,90", "a,b\nb,c", ",a,b,c\na,0,80,0\nb,80,0,90\nc,0,90,0")
		sheets := []string{tn.Pick(rng, "Links", "Sheet1"), links, tn.Pick(rng, "Nodes", "Sheet2"), nodes}
		name := "Extra" + fmt.Sprint(seed)
		notes := tn.Pick(rng, "Read me", "Author,Jo", "Author,Jo\nVersion,3\nChecked,yes", "item,price,count\nROADM,5,2\nEDFA,1,many")

		clean := readWith(t, tn.Workbook(sheets...), topoio.Options{})
		extended := tn.Workbook(slices.Insert(sheets, 2*rng.IntN(3), name, notes)...)
		checkNamedOnce(t, links+" beside "+notes, clean, readWith(t, extended, topoio.Options{}), name)

		clean = readWith(t, links, topoio.Options{Nodes: strings.NewReader(nodes)})
		extended = tn.Workbook(slices.Insert([]string{"Sheet1", nodes}, 2*rng.IntN(2), name, notes)...)
		checkNamedOnce(t, "nodes beside "+notes, clean, readWith(t, links, topoio.Options{Nodes: strings.NewReader(extended)}), name)
	}
}

func TestTheUserSaysWhatAnAttributeOfALinkMeans(t *testing.T) {
	for kind, write := range linkWriters() {
		columns := columnsOf(t, "length=trench_m", "risk=bundle", "snr=quality", "slots=channels", "cores=strands")
		f := readWith(t, write([]attribute{
			{"km", "5"}, {"trench_m", "80000"}, {"srlg", "1"}, {"bundle", "7"}, {"quality", "21"}, {"channels", "96"}, {"strands", "4"},
		}), topoio.Options{Columns: columns})
		fiber := f.Topology.Fibers()[0]
		tn.Equal(t, kind, fmt.Sprint(fiber.Km, " ", fiber.RiskGroups, " ", f.SNRdB, f.Slots, f.Cores), "80 7 map[0:21] 96 4")
		tn.Equal(t, kind+": what the choices displaced", len(warningsWith(f, `"km", "srlg" are not used`)), 1)
		tn.Equal(t, kind+": unused choices", len(columns.Unused()), 0)
	}
}

func TestTheUserSaysWhichAreTheEndsAndTheNodes(t *testing.T) {
	for _, text := range []string{
		"km,there,here\n80,Fir,Elm\ncode,town,north,east\nElm,Elm,50,8\nFir,Fir,51,9",
		tn.Workbook("A", "code,town,north,east\n1,Elm,50,8\n2,Fir,51,9", "B", "km,there,here\n80,2,1"),
		`{"nodes": [{"code": 1, "town": "Elm", "north": 50, "east": 8}, {"code": 2, "town": "Fir"}], "links": [{"here": 1, "there": 2, "km": 80}]}`,
		`graph [ node [ id 1 label "x" town "Elm" north 50 east 8 ] node [ id 2 town "Fir" ] edge [ here 1 there 2 km 80 ] ]`,
		`graph { 1 [label=x, town=Elm, north=50, east=8]; 2 [town=Fir]; 1 -- 2 [km=80] }`,
	} {
		columns := columnsOf(t, "source=here", "target=there", "node_id=code", "node_name=town", "latitude=north", "longitude=east")
		f := readWith(t, text, topoio.Options{Columns: columns})
		fiber := f.Topology.Fibers()[0]
		from, to := f.Topology.Node(fiber.A), f.Topology.Node(fiber.B)
		tn.Equal(t, text, fmt.Sprintf("%s (%g, %g) %s %g", from.Name, from.Latitude, from.Longitude, to.Name, fiber.Km), "Elm (50, 8) Fir 80")
		tn.Equal(t, text, f.Warnings, nil)
	}
	page := readWith(t, "graph { a -- b [len=80] }", topoio.Options{Columns: columnsOf(t, "length=len")})
	tn.Equal(t, "Graphviz's len", page.Topology.Fibers()[0].Km, 80)
}

func TestUnusedAttributesAreGatheredOverAllLinks(t *testing.T) {
	f := tn.Must(read("a b {'km': 1, 'owner': 'x', 'srlg': ['d1', 'd2'], 'duct': 'd3'}\nb c {'km': 2, 'year': 1, 'owner': 'y', 'empty': None}"))
	tn.Equal(t, "risk groups", f.Topology.Fibers()[0].RiskGroups, "d1|d2|d3")
	tn.Equal(t, "warnings", len(f.Warnings), 1)
	tn.Equal(t, "names", len(warningsWith(f, `the link attributes "owner", "year" are not used`)), 1)
}

func TestMessagesAboutHeadingsListThemAndShowTheFlag(t *testing.T) {
	const nodes = `{"nodes": [{"id": 1}, {"id": 2}], "links": `
	for text, heading := range map[string]string{
		"Link,Here,There,km\n1,a,b,10":                        "There",
		"Here,There,km,Owner\na,b,10,Jo":                      "There",
		"from,to,Strecke\na,b,10":                             "Strecke",
		"from,to,weight\na,b,10":                              "weight",
		"Von,Nach,km\na,b,10":                                 "Nach",
		"to,there,km\na,b,10":                                 "there",
		nodes + `[{"here": 1, "there": 2}]}`:                  "there",
		nodes + `[{"source": 1, "target": 2, "Strecke": 5}]}`: "Strecke",
	} {
		f, err := read(text)
		message := fmt.Sprint(err, f.Warnings)
		if !strings.Contains(message, `"`+heading+`"`) || !strings.Contains(message, "-column ") {
			t.Errorf("%q gives %s, which lacks %q or the flag", text, message, heading)
		}
	}
	_, err := topoio.Read(strings.NewReader("a,b,1"), topoio.Options{Nodes: strings.NewReader("name,north,east\na,1,2")})
	tn.Names(t, err, `(it has "name", "north", "east"; to say which column holds it, give -column latitude=`)
}
