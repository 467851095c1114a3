package topoio_test

import (
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/topology/topoio"
)

func ExampleRead() {
	const fromSpreadsheet = "From;To;Length (km)\nOslo;Bergen;463,5\nBergen;Oslo;463,5\nOslo;Oslo;1\n"
	file, _ := topoio.Read(strings.NewReader(fromSpreadsheet), topoio.Options{})
	fmt.Println(file.Topology)
	fmt.Println(file.Warnings)
	// Output:
	// nodes=2 links=1 km=463.5
	// [line 4: the self loop at "Oslo" is left out]
}
