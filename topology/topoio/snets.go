package topoio

import "github.com/flexgrid-go/eon/internal/input/tree"

// isSNetS reports whether a link has the keys of that simulator. Elsewhere, "size" may be the width
// of a line in a drawing.
func isSNetS(link *tree.Value) bool {
	return link.Get("size") != nil && link.Get("source") != nil && link.Get("destination") != nil &&
		link.Get("slots", "spectrum", "cores") != nil
}

// addSNetSLink adds a link whose "size" is its length, and whose "spectrum" is the width of a slot.
func (d *draft) addSNetSLink(link *tree.Value) (err error) {
	d.listing = eachDirection
	if _, err := d.addLink(snetsFormat, link); err != nil {
		return err
	}
	if hz, given, _ := link.Get("spectrum").Number(); given && hz != 12.5e9 {
		d.warnOnce(`"spectrum" gives slots another width than 12.5 GHz, and only their number is read`)
	}
	if l := d.lastLink(); !l.hasKm {
		l.km, l.hasKm, err = link.Get("size").Number()
	}
	return err
}

// isSNetS2 recognizes the second version of SNetS, whose one file holds a whole simulation.
func isSNetS2(root *tree.Value) bool {
	return root.Get("nodes") == nil && root.Get("networkTopology") != nil
}

func (d *draft) readSNetS2(root *tree.Value) error {
	network := root.Get("networkTopology")
	d.setUsualGrid(root.Get("simulation").Get("totalSlots"), network.Get("cores"))
	return d.readNodeLink(network)
}
