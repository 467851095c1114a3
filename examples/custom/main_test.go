package main

import (
	"testing"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/eontest"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestThriftyFitConforms(t *testing.T) {
	if err := eontest.TestAllocator(func(*spectrum.View) alloc.Allocator { return alloc.BestPath(thriftyFit) }); err != nil {
		t.Fatal(err)
	}
}
