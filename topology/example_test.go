package topology_test

import (
	"fmt"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/flexgrid-go/eon/topology"
)

func ExampleNew() {
	t, _ := topology.New(
		[]topology.Node{{Name: "Oslo"}, {Name: "Gothenburg", Regenerator: true}, {Name: "Copenhagen"}},
		[]topology.Fiber{{A: 0, B: 1, Km: 295}, {A: 1, B: 2, Km: 315}})
	p, _ := t.PathThrough(0, 1, 2)
	fmt.Println(t)
	fmt.Printf("%v: %g km, %g without a regenerator\n", p, p.Km(), p.SpanKm())
	// Output:
	// nodes=3 links=2 km=610
	// Oslo-Gothenburg-Copenhagen: 610 km, 315 without a regenerator
}

func ExampleTopology_Graph() {
	t := topology.NSFNET()
	from, _ := t.NodeByName("1")
	to, _ := t.NodeByName("9")
	fmt.Println(path.DijkstraFrom(simple.Node(from), t.Graph()).WeightTo(int64(to)), "km")
	// Output: 3500 km
}
