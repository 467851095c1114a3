package topology_test

import (
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

func TestFibersKeepTheNamesAlongThem(t *testing.T) {
	fibers := []topology.Fiber{{B: 1, ElementsFromA: "hut 1|hut 2", ElementsFromB: "hut 2|hut 1"}, {B: 1}, {B: 1, ElementsFromB: "splice"}}
	tn.Equal(t, "fibers", tn.Must(topology.New(make([]topology.Node, 2), fibers)).Fibers(), fibers)
}
