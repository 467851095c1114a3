package topoio

import (
	"cmp"
	"strings"

	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/internal/tree"
)

// firstGiven returns the first of the keys that has a value. Files made from tables
// give every key, and leave some empty.
func firstGiven(v *tree.Value, keys ...string) *tree.Value {
	for _, key := range keys {
		if child := v.Get(key); child.String() != "" && !strings.EqualFold(child.String(), "nan") {
			return child
		}
	}
	return nil
}

// addNode reads the attributes that node-link JSON, GML and GraphML have in common.
func (d *draft) addNode(id string, v *tree.Value) error {
	n := draftNode{id: id, label: strings.Join(strings.Fields(firstGiven(v, "label", "name").String()), " "), line: v.Line}
	n.Regenerator = v.Get("regenerator").True()
	lon, lat := firstGiven(v, "longitude", "lon", "lng", "long"), firstGiven(v, "latitude", "lat")
	if lon == nil && lat == nil {
		lon, lat = firstGiven(v, "x"), firstGiven(v, "y")
	}
	if pos := v.Get("pos", "position", "coordinates").Items(); lon == nil && len(pos) >= 2 {
		if lon, lat = pos[0], pos[1]; lon.Is("y") || lon.Is("lat") || lon.Is("latitude") {
			lon, lat = lat, lon
		}
	}
	return d.addNodeAt(n, lon, lat)
}

func (d *draft) addNodeAt(n draftNode, lon, lat *tree.Value) error {
	x, hasX, errX := lon.Number()
	y, hasY, errY := lat.Number()
	n.Longitude, n.Latitude, n.Located = x, y, hasX && hasY
	d.nodes = append(d.nodes, n)
	return cmp.Or(errX, errY)
}

// addLink reads the attributes that node-link JSON, GML and GraphML have in common.
func (d *draft) addLink(from, to string, v *tree.Value) error {
	if from == "" || to == "" {
		return textfile.Errorf(v.Line, "a link lacks its source or its target")
	}
	keys := make([]string, len(v.Children))
	for i, child := range v.Children {
		if child.String() != "" {
			keys[i] = child.Key
		}
	}
	l := draftLink{from: from, to: to, line: v.Line}
	i, kmPer, err := d.pickLength(keys, v.Line)
	if err == nil && i >= 0 {
		l.km, l.hasKm, err = lengthIn(v.Children[i], v.Get("length_units", "length_unit", "unit", "units"), kmPer)
	}
	d.links = append(d.links, l)
	return err
}

// lengthIn reads a length in the unit, if that is given.
func lengthIn(length, unit *tree.Value, kmPer float64) (km float64, given bool, err error) {
	if name := unit.String(); name != "" {
		var ok bool
		if kmPer, ok = textfile.KmPer(textfile.Fold(name[strings.LastIndexByte(name, ':')+1:])); !ok {
			return 0, false, textfile.Errorf(unit.Line, "unknown unit of length %s: use km, m or mi", textfile.Quote(name))
		}
	}
	km, given, err = length.Number()
	return km * kmPer, given, err
}

// declare notes what a graph says of itself. Only a multigraph is trusted to list
// each fiber once: others call themselves undirected and list both directions.
func (d *draft) declare(directed, multigraph bool) {
	if directed {
		d.listing = eachDirection
	} else if multigraph {
		d.listing = once
	}
}
