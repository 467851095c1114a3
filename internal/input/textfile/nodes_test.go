package textfile_test

import (
	"testing"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

func TestANodeIsFoundByItsTransceiversAndItsSite(t *testing.T) {
	nodes := textfile.NewNodes(tn.Must(topology.New([]topology.Node{
		{Name: "Elm", TransceiverNames: "T1|T2|shared|Oak"},
		{Name: "roadm Fir", TransceiverNames: "shared"},
		{Name: "Oak"},
	}, nil)))
	for name, want := range map[string]topology.NodeID{
		"T2": 0, "t1": 0, "trx Elm": 0, "roadm Elm": 0, "Fir": 1, "trx Fir": 1, "Oak": 2,
		"shared": -1, "trx": -1, "trx Ash": -1, "edfa Elm": -1, "": -1,
	} {
		got, err := nodes.Named(name)
		tn.Equal(t, name, got, want)
		tn.Equal(t, name+" is an error", err != nil, want < 0)
	}
}
