package topoio_test

import (
	"errors"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func TestADoubtfulHeadingOfALinkIsNamed(t *testing.T) {
	const link = `{"nodes": [{"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1, "km": 1, `
	for text, warning := range map[string]string{
		"source,target,km,slot\nA,B,10,3":        `"slot" is not used`,
		"source,target,km,Slot number\nA,B,10,0": `"Slot number" is not used`,
		"source,target,km,risk\nA,B,10,high":     `-column ignore="risk"`,
		link + `"risk": "high"}]}`:               `-column ignore="risk"`,
		link + `"risk": "high", "srlg": 7}]}`:    `"risk" is not used`,
	} {
		f, err := read(text)
		tn.OK(t, err)
		tn.Equal(t, "slots of "+text, f.Slots, 0)
		tn.Names(t, errors.New(strings.Join(f.Warnings, "\n")), warning)
	}
}

func TestALinkBetweenNodesThatAreNamedLikeHeadingsIsKept(t *testing.T) {
	for text, want := range map[string]int{
		"Site 1,Site 2\nSite 2,Site 3\n":                   2,
		"Source,Mid\nMid,Sink\nSink,Source\n":              3,
		"Site 1,Site 2\nElm,Fir\nSite 1,Site 2\nFir,Oak\n": 2,
		"source,target\nsource,Elm\nElm,target\n":          2,
	} {
		f, err := topoio.Read(strings.NewReader(text), topoio.Options{DefaultKm: 1})
		tn.OK(t, err)
		tn.Equal(t, "fibers of "+text, len(f.Topology.Fibers()), want)
	}
}

func TestATotalOfNodesIsSkippedUnlessALinkNamesIt(t *testing.T) {
	const nodes = "name,latitude,longitude\nElm,40,1\nFir,41,2\nTotal,81,3\n"
	for links, want := range map[string]int{"from,to\nElm,Fir\n": 2, "from,to\nElm,Fir\nFir,Total\n": 3} {
		f, err := topoio.Read(strings.NewReader(links), topoio.Options{Nodes: strings.NewReader(nodes)})
		tn.OK(t, err)
		tn.Equal(t, "nodes of "+links, f.Topology.NumNodes(), want)
	}
}
