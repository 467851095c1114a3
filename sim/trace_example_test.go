package sim_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func ExampleReadTraceWith() {
	const demands = "From,To,Gb/s,Keep out\n1,14,400,9\n2,3,0,\n"
	var columns topoio.Columns
	if err := columns.Set("avoid=Keep out"); err != nil {
		log.Fatal(err)
	}
	options := sim.TraceOptions{Columns: &columns, Warn: func(warning string) { fmt.Println("warning:", warning) }}

	nsfnet := topology.NSFNET()
	for demand, err := range sim.ReadTraceWith(strings.NewReader(demands), nsfnet, options) {
		if err != nil {
			log.Fatal(err)
		}
		avoided := demand.Request.Constraints().AvoidNodes[0]
		fmt.Println(demand.Request.Gbps, "Gb/s, avoiding node", nsfnet.Node(avoided).Name)
	}
	// Output:
	// 400 Gb/s, avoiding node 9
	// warning: line 3: a demand of 0 is skipped (1 in all)
}
