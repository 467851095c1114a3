package alloc_test

import (
	"slices"
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func TestMSCLComparesFivePathsByDefault(t *testing.T) {
	n := tn.Drawn(tn.Graph([3]int{0, 1, 100}, [3]int{0, 1, 200}), spectrum.Config{}, "....")
	watched, spare := tn.Must(n.Topology().Path(0)), tn.Must(n.Topology().Path(2)) // no pair's first path loses by the spare
	for before, want := range map[int]topology.Path{4: spare, 5: watched} {
		paths := append(slices.Repeat([]topology.Path{watched}, before), spare)
		a, _ := alloc.MSCL(alloc.MSCLOptions{}).Allocate(n.View, spectrum.Request{Target: 1, Slots: 1}, paths)
		tn.Equal(t, "km of the path", a.Path.Km(), want.Km())
	}
}

// Some 400 first paths cross the middle link, and each loses at least 8 million starts.
func TestMSCLCountsLossesBeyond32Bits(t *testing.T) {
	const width = 4000
	n := tn.Must(spectrum.NewNetwork(tn.Line(40), spectrum.Config{Slots: 2*width + 100}))
	tn.Place(n, width+99, 1, 20, 21)
	widths := make([]int, n.Slots())
	for i := range widths {
		widths[i] = i + 1
	}
	p := tn.Through(n.Topology(), 20, 21)
	a, _ := alloc.MSCL(alloc.MSCLOptions{Widths: widths}).Allocate(n.View, spectrum.Request{Source: 20, Target: 21, Slots: width}, []topology.Path{p})
	tn.Equal(t, "the exact fit", a.Block.Start, width+100)
}
