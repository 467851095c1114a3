package main

import (
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestJunctionsStayOutOfTheTrafficIfAsked(t *testing.T) {
	flags := "-strategy ksp-ff -load 1 -requests 200 -reps 2 -topology " + tn.TempFile(t, "links.csv", "from,to\na,j\nj,b\n") +
		" -nodes " + tn.TempFile(t, "nodes.csv", "name,lat,lon\na,45,0\nj,,\nb,54,0\n")
	tn.Equal(t, "hops", rows(t, flags+" -skip-junctions")[0]["hops"], "2")
	tn.Equal(t, "with them", rows(t, flags)[0]["hops"] < "2", true)
}

func TestDemandsInsideANetworksFile(t *testing.T) {
	file := tn.TempFile(t, "net.json", `{"graph": {"demands": {"0": {"2": 5}}}, "nodes": [{"id": 0}, {"id": 1}, {"id": 2}],
		"edges": [{"source": 0, "target": 1, "km": 10}, {"source": 1, "target": 2, "km": 20}]}`)
	tn.Equal(t, "km", rows(t, "-strategy ksp-ff -load 1 -requests 50 -reps 2 -topology "+file+" -matrix "+file)[0]["km"], "30")
}
