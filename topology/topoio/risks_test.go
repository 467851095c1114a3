package topoio_test

import (
	"io"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func TestRiskGroupsAreReadAndWritten(t *testing.T) {
	groups := func(text string) (*topology.Topology, []string) {
		topo := tn.Must(topoio.Read(strings.NewReader(text), topoio.Options{})).Topology
		return topo, []string{topo.Fibers()[0].RiskGroups, topo.Fibers()[1].RiskGroups}
	}
	for _, text := range []string{
		"source,target,km,SRLGs\na,b,10,\"7, bridge\"\nb,c,10,\n",
		"source;target;km;duct\na;b;10;7\nb;a;10;bridge\nb;c;10;\nc;b;10;\n",
		`{"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"links":[{"source":"a","target":"b","km":10,"srlg":[7,"bridge"]},{"source":"b","target":"c","km":10,"srlg":null}]}`,
		`graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 km 10 srlg 7 srlg "bridge" ] edge [ source 1 target 2 km 10 ] ]`,
	} {
		topo, got := groups(text)
		tn.Equal(t, text, got, []string{"7|bridge", ""})
		for _, write := range []func(io.Writer, *topology.Topology) error{topoio.WriteJSON, topoio.WriteDOT} {
			var out strings.Builder
			tn.OK(t, write(&out, topo))
			_, again := groups(out.String())
			tn.Equal(t, out.String(), again, got)
		}
	}
}
