package eontest_test

import (
	"fmt"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/eontest"
	"github.com/flexgrid-go/eon/spectrum"
)

func ExampleTestAllocator() {
	highest := func(c *alloc.Candidate) (start int, cost float64, ok bool) {
		start, ok = c.Starts().Last()
		return start, 0, ok
	}
	fmt.Println(eontest.TestAllocator(func(*spectrum.View) alloc.Allocator { return alloc.FirstPath(highest) }))
	// Output: <nil>
}
