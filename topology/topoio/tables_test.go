package topoio_test

import (
	"fmt"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func matrix(t *topology.Topology, text string) string {
	pairs, err := topoio.ReadMatrix(strings.NewReader(text), t)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(pairs)
}

func TestMatricesInEveryShape(t *testing.T) {
	named, numbered := tn.Must(read(sample("triangle.json"))).Topology, tn.Line(2)
	const want = "[{0 1 1.5} {0 2 4} {2 1 7}]"
	for text, topo := range map[string]*topology.Topology{
		"0,1.5,4\n0,0,0\n0,7,0\n": named,
		",Köln,Le Mans,Genève\nKöln,-,1.5,4\nLe Mans,,,\nGenève,0,7,0\n":                                      named,
		"from/to,Genève,Köln,Le Mans\nLe Mans,0,0,0\nKöln,4,9,1.5\n9,0,0,7\n":                                 named,
		"Köln,Le Mans,Genève\n0,1.5,4\n0,0,0\n0,7,0\n":                                                        named,
		"Köln,0,1.5,4\nLe Mans,0,0,0\nGenève,0,7,0\n":                                                         named,
		"weight,target,source\n7,Le Mans,Genève\n1.5,8,7\n3,9,7\n1,9,7\n":                                     named,
		"Köln,Le Mans,1.5\nKöln,Genève,4\nGenève,Le Mans,7\n":                                                 named,
		",Köln,Le Mans,Genève,Total\nKöln,0,1.5,4,5.5\nLe Mans,0,0,0,0\nGenève,0,7,0,7\nTotal,0,8.5,4,12.5\n": named,
		"id,source,target,Capacity (Gb/s)\n9,0,1,1.5\n8,0,2,4\n7,2,1,7\nTotal,,,12.5\n":                       numbered,
		",0,1,2\n0,0,1.5,4\n1,0,0,0\n2,0,7,0\n":                                                               numbered,
		"0,1,1.5\n0,2,4\n2,1,7\n1,0,0\n":                                                                      numbered,
	} {
		for variant, saved := range tn.Spreadsheets(text) {
			tn.Equal(t, text+variant, matrix(topo, saved), want)
		}
	}
	tn.Equal(t, "an ID is no weight", matrix(numbered, "id,source,target\n0,0,1\n5,1,2"), "[{0 1 1} {1 2 1}]")
	for _, file := range []string{"equator.txt", "equator.xml"} {
		tn.Equal(t, file, matrix(tn.Must(read(sample(file))).Topology, sample(file)), "[{1 0 34}]")
	}
}

func TestBadMatrices(t *testing.T) {
	for text, cause := range map[string]string{
		"0,1\n1,0":                          "2 rows and 2 columns, but the topology has 3 nodes",
		"0,0,0\n0,0,0\n0,0,0":               "positive weight",
		"0,1,1\n1,0,-1\n1,1,0":              "line 2: weight -1",
		"0,1,1\n1,0,x\n1,1,0":               `line 2: weight "x"`,
		"0,x,1\n1,0,1\n1,1,0":               `line 1: weight "x"`,
		"0,1,1\n1,0\n1,1,0":                 "line 2",
		"source,target,priority\n0,1,5":     `lacks weight (it has "source", "target", "priority"; to say which column holds it, give -column weight="priority")`,
		"0,1,5\n1,2,5\n2,0,5":               "a square or a list",
		"source,target,w\n0,9,1":            `line 2: unknown node "9"`,
		",0,1,1\n0,0,1,1\n1,0,0,1\n2,1,1,0": "repeated",
	} {
		_, err := topoio.ReadMatrix(strings.NewReader(text), tn.Line(2))
		tn.Names(t, err, cause)
	}
}

const routes = `{"routes": [{"src": 0, "dst": 2, "paths": [[0, 1, 2], [0, 2]]}]}`

func TestRoutes(t *testing.T) {
	tn.Equal(t, "paths", fmt.Sprint(tn.Must(topoio.ReadRoutes(strings.NewReader(routes), topology.NSFNET()))), "[1-2-3 1-3]")
	for text, cause := range map[string]string{
		routes: "no link from", `{}`: "no paths",
		strings.Replace(routes, "2,", "1,", 1):  "does not lead",
		strings.Replace(routes, "1,", "77,", 1): "unknown node",
	} {
		_, err := topoio.ReadRoutes(strings.NewReader(text), tn.Line(2))
		tn.Names(t, err, cause)
	}
}

func FuzzTables(f *testing.F) {
	for _, seed := range []string{routes, "0,1,2\n0,0,0\n0,7,0", ";0;1;2\n0;0;1,5;4\n1;0;0;0\n2;0;7;0", "from,to,weight\n0,1,2", sample("equator.txt")} {
		f.Add(seed)
	}
	topo := tn.Graph([3]int{0, 1, 1}, [3]int{1, 2, 1}, [3]int{0, 2, 1})
	f.Fuzz(func(t *testing.T, text string) {
		pairs, _ := topoio.ReadMatrix(strings.NewReader(text), topo)
		for _, p := range pairs {
			if !topo.HasNode(p.Source) || !topo.HasNode(p.Target) || p.Source == p.Target || p.Weight <= 0 {
				t.Fatal(p)
			}
		}
		if paths, err := topoio.ReadRoutes(strings.NewReader(text), topo); err == nil && paths[0].Topology() != topo {
			t.Fatal(paths)
		}
	})
}
