package demandfile

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

// named returns a line of nodes with the given names.
func named(names ...string) *topology.Topology {
	line := tn.Line(len(names) - 1)
	nodes := line.Nodes()
	for i, name := range names {
		nodes[i].Name = name
	}
	return tn.Must(topology.New(nodes, line.Fibers()))
}

func openRequests(text string, t *topology.Topology) (*File, error) {
	return Open(strings.NewReader(text), t, Options{Purpose: Requests})
}

func describe(demands []Demand) string {
	var texts []string
	for _, d := range demands {
		text := fmt.Sprintf("%d>%d %g", d.Source, d.Target, d.Size)
		if d.InSlots {
			text += " slots"
		}
		if d.MaxHops != 0 {
			text += fmt.Sprintf(" in %d hops", d.MaxHops)
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, ", ")
}

const (
	sndlibHead   = "?SNDlib native format\n"
	placeholders = `<node id="7" name="Node 0"/><node id="8" name="Node 1"/><node id="9" name="Node 2"/>`
	noUnit       = "names no unit"
	positions    = "taken as positions from 0"
)

func TestEachFormGivesItsDemandsInOrder(t *testing.T) {
	for name, c := range map[string]struct {
		text, want string
		warnings   []string
	}{
		"square":              {",A,B,C\nA,0,100,0\nB,0,0,200\nC,0,0,0\n", "0>1 100, 1>2 200", []string{noUnit}},
		"square in Tb/s":      {"Tb/s,A,B,C\nA,x,1.1,0\nB,0,x,0\nC,0,0,7\nTotal,0,1.1,7", "0>1 1100", []string{"line 5: a row of totals", "to itself"}},
		"square with remarks": {",A,B,C,Remarks\nA,0,1,0,checked\nB,0,0,2\nC,0,0,0,new\n", "0>1 1, 1>2 2", []string{`is not used: "Remarks"`, noUnit}},
		"square below a note": {"# traffic from row to column\n0 1 0\n0 0 0\n2 0 0\n", "0>1 1, 2>0 2", []string{noUnit}},
		"list with no header": {"B,C,5\nA,B,0\nB,C,2\nA,B,1\n", "1>2 5, 1>2 2, 0>1 1", []string{"no header", "line 2: a demand of 0"}},
		"RSAinstances":        {"# Other lines: <src dst #slots>\n20 2\n0 1 3\n2 1 4\n", "0>1 3 slots, 2>1 4 slots", []string{"-slots 20", positions}},
		"min-RWA text":        {"3 2 1\n0 1\n1 2\n2 0\n", "2>0 1 slots", []string{"2 pairs are links", "one slot", positions}},
		"min-RWA traffic":     {"2\n0 1\n0 1\n", "0>1 1 slots, 0>1 1 slots", []string{"one slot", positions}},
		"min-RWA JSON":        {`{"graph": {"nodeNum": 3}, "traffics": [{"ID": 0, "src": 0, "dst": 2}]}`, "0>2 1 slots", []string{positions, "one slot"}},
		"SNDlib": {
			sndlibHead + "DEMANDS (\n D1 ( C A ) 1 34.5 UNLIMITED\n D2 ( A B ) 1 5 2\n)\nADMISSIBLE_PATHS (\n D1 (\n P ( L1 )\n )\n)",
			"2>0 34.5, 0>1 5 in 2 hops", []string{noUnit, "line 7: the admissible paths"},
		},
		"SNDlib with a unit": {sndlibHead + "META (\n unit = MBITPERSEC\n)\nDEMANDS (\n D1 ( C A ) 1 2500 UNLIMITED\n)", "2>0 2.5", nil},
		"SNDlib XML": {
			`<network><meta><unit>GBITPERSEC</unit></meta><demands><demand id="D1"><source>B</source><target>A</target>
			<demandValue> 3 </demandValue><maxPathLength> 4 </maxPathLength></demand></demands></network>`, "1>0 3 in 4 hops", nil,
		},
		"Net2Plan by name": {
			`<network><node id="7" name="C"/><node id="8" name="A"/><layer demandTrafficUnitsName="Tbps">
			<demand id="1" ingressNodeId="7" egressNodeId="8" offeredTraffic="2" qosType="" description="x"/></layer></network>`, "2>0 2000", nil,
		},
		"Net2Plan by index": {
			`<network>` + placeholders + `<layer><demand ingressNodeId="9" egressNodeId="8" offeredTraffic="2"/><multicastDemand/></layer></network>`,
			"2>1 2", []string{noUnit, "multicast", "matched in order"},
		},
		"Net2Plan with layers": {
			`<network><node id="7" name="C"/><node id="8" name="A"/>
			<layer name="IP" isDefaultLayer="true"><demand ingressNodeId="7" egressNodeId="8" offeredTraffic="1"/></layer>
			<layer name="WDM" demandTrafficUnitsName="Erlangs"><demand ingressNodeId="8" egressNodeId="7" offeredTraffic="2"/></layer></network>`,
			"0>2 2", []string{`layer "WDM", and not from "IP"`, `"Erlangs" is not a bit rate`},
		},
		"node-link by target": {`{"nodes": [{"id": 5, "name": "C"}, {"id": 6, "name": "B"}], "demands": {"5": {"6": 7, "A": 8}}}`, "2>1 7, 2>0 8", []string{noUnit}},
		"node-link list":      {`{"demands": [{"from": "A", "to": "B", "rate_mbps": 500}, {"from": "A", "to": "C", "slots": 3}]}`, "0>1 0.5, 0>2 3 slots", nil},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := openRequests(c.text, named("A", "B", "C"))
			tn.OK(t, err)
			tn.Equal(t, "demands", describe(file.Demands), c.want)
			if len(file.Warnings) != len(c.warnings) {
				t.Fatalf("got the warnings %q, want %q", file.Warnings, c.warnings)
			}
			for i, want := range c.warnings {
				tn.Names(t, errors.New(file.Warnings[i]), want)
			}
		})
	}
}

func TestNumberedNodesAreNamesIfTheyAllFit(t *testing.T) {
	const instance = "20 1\n1 2 3\n"
	file := tn.Must(openRequests(instance, named("1", "2", "3")))
	tn.Equal(t, "demands", describe(file.Demands), "0>1 3 slots")
	tn.Names(t, errors.New(file.Warnings[1]), "taken as their names")

	file = tn.Must(openRequests(instance, named("0", "1", "2")))
	tn.Equal(t, "warnings when names are positions", len(file.Warnings), 1)
}

func TestBadFilesNameTheCause(t *testing.T) {
	for _, c := range []struct{ text, cause string }{
		{"", "empty"},
		{"20 3\n0 1 3\n2 1 4\n", "line 1: the file announces 3 demands, but has 2"},
		{"20 2\n0 1 3\n2 1 x\n", "line 3: expected 3 whole numbers"},
		{"20 1\n0 3 3\n", `line 2: unknown node "3"`},
		{"3 9 1\n0 1\n", "announces 9 links"},
		{"source,Ziel,slots\nA,B,3\n", `-column target="Ziel"`},
		{"Von,Nach,Menge,Kunde\nA,B,3,x\n", `(it has "Von", "Nach", "Menge", "Kunde"`},
		{`{"nodes": []}`, `no "demands"`},
		{`{"demands": [{"from": "A", "to": "B", "Menge": 5}]}`, `-column gbps="Menge"`},
		{`{"demands": [{"from": "A", "to": "B", "gbps": -5}]}`, "negative"},
		{`{"demands": [{"from": "A", "to": "B"}, {"from\u0000to": "A"}]}`, "lacks its source"},
		{`{"nodes": [{"id": 1}, {"id": 1}], "demands": {"1": {"2": 3}}}`, "given twice"},
		{`<graphml></graphml>`, "has no demands"},
		{sndlibHead + "DEMANDS (\n D1 ( A B )\n)", "line 3: this is not an entry"},
		{
			`<network><node name="Node 0"/><node name="Node 1"/><demandSet><demandEntry ingressNodeId="0" egressNodeId="1" offeredTraffic="2"/></demandSet></network>`,
			"it has 2, and the topology has 3",
		},
	} {
		_, err := openRequests(c.text, named("A", "B", "C"))
		tn.Names(t, err, c.cause)
	}
}

func TestAHeaderIsToldFromTitlesAndNodes(t *testing.T) {
	for _, text := range []string{
		"Demands from A to B\nid source target gbps\n1 A C 100\n",
		"# source target gbps\n# all in 2030\nA C 100\n",
		"<source> <target> <gbps>\nA C 100\n",
		"[draft]\nsource,target,gbps\nTotal,,100\nA,C,100\n",
		"a,b,gbps\nA,C,100\n",
	} {
		rows := tn.Must(openRequests(text, named("A", "B", "C"))).Rows
		if rows == nil {
			t.Fatalf("%q has no header", text)
		}
		row, err := rows.Next()
		tn.OK(t, err)
		tn.Equal(t, text, fmt.Sprint(row.Source, row.Target, rows.HasSize()), "0 2 true")
	}
}

func TestOnlyATraceMayExceedTheLimitOnAFile(t *testing.T) {
	limited := &limitedReader{in: strings.NewReader("more"), bytes: textfile.MaxBytes + 1}
	_, err := io.ReadAll(limited)
	tn.Names(t, err, "limit of 64 MiB")

	limited.isLifted = true
	tn.Equal(t, "the rest", string(tn.Must(io.ReadAll(limited))), "more")
}
