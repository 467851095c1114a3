package topology

import (
	"embed"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

//go:embed networks/*.csv
var networks embed.FS

// Names lists the built-in networks.
func Names() []string {
	return []string{
		"nsfnet", "cost239", "usnet", "jpn12", "jpn48", "usa100",
		"nsfnet-deeprmsa", "cost239-deeprmsa", "cost239-ptrnet", "usnet-gcn",
	}
}

// Named returns a built-in network, by its name in any letter case. Its nodes are named "1", "2" and so on, and
// have IDs 0, 1 and so on.
//
//	Name              Nodes  Fibers  Lengths from
//	nsfnet               14      21  RSAinstances (Bianchetti; MIT license)
//	cost239              11      26  RSAinstances
//	usnet                24      43  XLRON (Doherty; MIT license), as used for PtrNet-RSA
//	jpn12                12      17  Japan Photonic Network model, taken second-hand
//	jpn48                48      82  XLRON
//	usa100              100     171  TopologyBench, through XLRON
//	nsfnet-deeprmsa      14      22  XLRON
//	cost239-deeprmsa     11      26  XLRON
//	cost239-ptrnet       11      26  XLRON
//	usnet-gcn            24      43  XLRON
func Named(name string) (*Topology, error) {
	if !slices.Contains(Names(), strings.ToLower(name)) {
		return nil, fmt.Errorf("topology: unknown network %q (choose from %s)", name, strings.Join(Names(), ", "))
	}
	data, err := networks.ReadFile("networks/" + strings.ToLower(name) + ".csv")
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		return nil, err
	}
	var nodes []Node
	var fibers []Fiber
	for _, row := range rows[1:] {
		a, errA := strconv.Atoi(row[0])
		b, errB := strconv.Atoi(row[1])
		km, errKm := strconv.ParseFloat(row[2], 64)
		if err := errors.Join(errA, errB, errKm); err != nil {
			return nil, err
		}
		for len(nodes) < max(a, b) {
			nodes = append(nodes, Node{Name: strconv.Itoa(len(nodes) + 1)})
		}
		fibers = append(fibers, Fiber{A: NodeID(a - 1), B: NodeID(b - 1), Km: km})
	}
	return New(nodes, fibers)
}

// NSFNET returns the built-in network "nsfnet". See [Named] for the others.
func NSFNET() *Topology {
	t, _ := Named("nsfnet") // embedded, and a test reads every built-in network
	return t
}
