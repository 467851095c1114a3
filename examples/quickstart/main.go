// Quickstart provisions three connections on NSFNET, and releases one.
package main

import (
	"fmt"
	"log"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func main() {
	net, err := spectrum.NewNetwork(topology.NSFNET(), spectrum.Config{Slots: 40, Guard: 1})
	if err != nil {
		log.Fatal(err)
	}
	ctl, err := eon.New(net, eon.Strategy{
		Router:    routing.KShortest(3, routing.ByLength),
		Allocator: alloc.FASA(),
	})
	if err != nil {
		log.Fatal(err)
	}
	var last eon.Grant
	for _, gbps := range []float64{100, 400, 200} {
		// IDs 0 and 1 are the nodes named "1" and "2".
		if last, err = ctl.Provision(spectrum.Request{Source: 0, Target: 1, Gbps: gbps}); err != nil {
			log.Fatal(err) // errors.Is(err, eon.ErrBlocked) if there is no room
		}
		fmt.Println(last)
	}
	ctl.Read(func(v *spectrum.View) { fmt.Print(v.PathPicture(last.Path)) })
	if err := ctl.Release(last.ID); err != nil {
		log.Fatal(err)
	}
}
