package topoio_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func TestAMatrixIsReadFromTheSheetThatIsAboutTraffic(t *testing.T) {
	book := tn.Workbook("Distances", "0,100,300\n100,0,200\n300,200,0", "Traffic", "0,1,0\n0,0,2\n0,0,0")
	pairs, warnings, err := topoio.ReadMatrixWith(strings.NewReader(book), tn.Line(2), topoio.MatrixOptions{})
	tn.OK(t, err)
	tn.Equal(t, "pairs", fmt.Sprint(pairs), "[{0 1 1} {1 2 2}]")
	tn.Names(t, errors.New(strings.Join(warnings, "\n")), `sheet "Traffic", and not from "Distances"`)

	pairs, warnings, err = topoio.ReadMatrixWith(strings.NewReader(book), tn.Line(2), topoio.MatrixOptions{Sheet: "distances"})
	tn.OK(t, err)
	tn.Equal(t, "pairs and warnings of the named sheet", [2]int{len(pairs), len(warnings)}, [2]int{6, 0})
}

func TestTheUserMaySayWhichColumnIsTheWeight(t *testing.T) {
	var columns topoio.Columns
	tn.OK(t, columns.Set("weight=priority"))
	list := strings.NewReader("source,target,priority\n0,1,5\n")
	pairs, warnings, err := topoio.ReadMatrixWith(list, tn.Line(2), topoio.MatrixOptions{Columns: &columns})
	tn.OK(t, err)
	tn.Equal(t, "pairs", pairs, []topology.Pair{{Target: 1, Weight: 5}})
	tn.Equal(t, "warnings", len(warnings), 0)
}

func TestWeightsAreRelativeInAnyUnit(t *testing.T) {
	for _, heading := range []string{"traffic (Erlang)", "rate_tbps", "Client [Mb/s]"} {
		tn.Equal(t, heading, matrix(tn.Line(2), "source,target,"+heading+"\n0,1,5\n"), "[{0 1 5}]")
	}
}
