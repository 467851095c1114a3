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

// A heading that the reader does not know gets a warning, until you say what it means.
func ExampleColumns() {
	const links = "From,To,km,Trench\nOslo,Bergen,463,E16\n"
	file, _ := topoio.Read(strings.NewReader(links), topoio.Options{})
	warning, _, _ := strings.Cut(file.Warnings[0], " (")
	fmt.Println(warning)

	var columns topoio.Columns
	_ = columns.Set("risk=Trench")
	file, _ = topoio.Read(strings.NewReader(links), topoio.Options{Columns: &columns})
	fmt.Println(file.Topology.Fibers()[0].RiskGroups, file.Warnings)
	// Output:
	// the column "Trench" is not used
	// E16 []
}
