package topoio

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// findGNPy returns the object with the elements, which the YANG form or a request
// wraps, or nil.
func findGNPy(v *tree.Value) *tree.Value {
	for ; v != nil && v.Get("nodes") == nil; v = v.Get("topology", "api", "request") {
		if v.Get("elements") != nil {
			return v
		}
	}
	return nil
}

// element is a piece of GNPy equipment.
type element struct {
	*tree.Value
	uid, kind string
	next      []*element
	used      bool
	// roadm has the settings of a ROADM, and transceivers the names of those connected to it.
	roadm        *linesystem.ROADM
	transceivers []string
}

// readGNPy makes a node of each ROADM, and a link of each chain from one to the next.
func (d *draft) readGNPy(root *tree.Value) error {
	d.listing, d.multigraph = eachDirection, true // each chain has its own equipment
	var all, roadms []*element
	var notes linesystem.Notes
	byUID := make(map[string]*element)
	for _, v := range root.Get("elements").Items() {
		kind := v.Get("type").String()
		e := &element{Value: v, uid: v.Get("uid").String(), kind: strings.ToLower(kind[strings.LastIndexByte(kind, ':')+1:])}
		if err := checkNameSize(v.Line, e.uid, e.kind); err != nil {
			return err
		} else if byUID[e.uid] != nil {
			return textfile.Errorf(v.Line, "element %s is given twice", textfile.Quote(e.uid))
		}
		if all, byUID[e.uid] = append(all, e), e; e.kind == "roadm" {
			e.roadm = e.readROADM(&notes)
			roadms = append(roadms, e)
		}
	}
	if len(roadms) == 0 {
		return errors.New("this GNPy network has no ROADM, so it is a line and has no nodes to route between")
	}
	connected := make(map[[2]*element]bool)
	for _, c := range root.Get("connections").Items() {
		for _, end := range []string{"from_node", "to_node"} {
			if byUID[c.Get(end).String()] == nil {
				return textfile.Errorf(c.Line, "%s %s is not an element", end, textfile.Quote(c.Get(end).String()))
			}
		}
		from, to := byUID[c.Get("from_node").String()], byUID[c.Get("to_node").String()]
		if connected[[2]*element{from, to}] {
			continue
		}
		connected[[2]*element{from, to}] = true
		from.next = append(from.next, to)
		if !connected[[2]*element{to, from}] {
			from.attach(to)
			to.attach(from)
		}
	}
	for _, roadm := range roadms {
		if err := d.addROADM(roadm, &notes); err != nil {
			return err
		}
	}
	for _, e := range all {
		switch {
		case e.isFiber() && !e.used:
			d.warnf("line %d: fiber %q does not follow a ROADM, and is left out", e.Line, e.uid)
		case e.kind == "transceiver":
			e.object(&notes).NoteUnknownKeys()
		case !e.isFiber() && !slices.Contains([]string{"roadm", "edfa", "multiband_amplifier", "fused"}, e.kind):
			d.warnf("line %d: element %q has the unknown type %q, and adds no length", e.Line, e.uid, e.kind)
		}
	}
	d.warnings = append(d.warnings, notes.Warnings()...)
	return nil
}

// attach notes a transceiver that is connected to a ROADM, in either direction. A name with a bar
// in it is left out, since a node joins the names of its transceivers by bars.
func (e *element) attach(other *element) {
	if e.kind == "roadm" && other.kind == "transceiver" && !strings.Contains(other.uid, "|") {
		e.transceivers = append(e.transceivers, other.uid)
	}
}

func (e *element) isFiber() bool { return strings.HasSuffix(e.kind, "fiber") }

func (e *element) length() (km float64, given bool, err error) {
	if !e.isFiber() {
		return 0, true, nil
	}
	if km, given, err = lengthIn(e.Get("params").Get("length"), e.Get("params").Get("length_units"), 1); km < 0 {
		err = textfile.Errorf(e.Line, "fiber %s has a negative length", textfile.Quote(e.uid))
	}
	return km, given, err
}

func (d *draft) addROADM(roadm *element, notes *linesystem.Notes) error {
	at := roadm.Get("metadata").Get("location")
	if err := d.addNodeAt(draftNode{id: roadm.uid, line: roadm.Line}, at.Get("longitude"), at.Get("latitude")); err != nil {
		return err
	}
	n := &d.nodes[len(d.nodes)-1]
	n.Alias = at.Get("city").String()
	n.TransceiverNames = strings.Join(roadm.transceivers, "|")
	n.Located = n.Located && (n.Longitude != 0 || n.Latitude != 0) // GNPy writes (0, 0) for unknown
	for _, first := range roadm.next {
		if first.kind == "transceiver" {
			continue
		}
		if err := d.addChain(roadm, first, notes); err != nil {
			return err
		}
	}
	return nil
}

// addChain follows amplifiers, fibers and splices to the next ROADM.
func (d *draft) addChain(from, e *element, notes *linesystem.Notes) error {
	link := draftLink{from: from.uid, hasKm: true, line: e.Line}
	chain := &linesystem.Chain{From: from.roadm}
	var spans spanMaker
	var passed []string
	for ; e.kind != "roadm"; e = e.next[0] {
		if e.kind == "transceiver" || len(e.next) == 0 {
			d.warnf("line %d: the chain from %q ends at %q, not at a ROADM, and is left out", e.Line, from.uid, e.uid)
			e.used = true
			return nil
		}
		if e.used || len(e.next) > 1 {
			return textfile.Errorf(e.Line, "chains branch, join or loop at %s, which is not a ROADM", textfile.Quote(e.uid))
		}
		e.used = true
		passed = append(passed, e.uid, e.Get("metadata").Get("location").Get("city").String())
		km, given, err := e.length()
		if err := cmp.Or(err, spans.add(e, km)); err != nil {
			return err
		}
		link.km, link.hasKm = link.km+km, link.hasKm && given
		if part, known := e.readSettings(km, notes); known {
			chain.Elements = append(chain.Elements, part)
		}
	}
	link.to = e.uid
	chain.To = e.roadm
	d.passed[int32(len(d.links))] = joinNames(passed)
	if link.hasKm {
		d.chains[int32(len(d.links))] = chain
	}
	if link.hasKm && link.km > 0 {
		d.spans[int32(len(d.links))] = spans.end()
	}
	return d.appendLink(link)
}
