package topoio

import (
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

func (d *draft) readSNDlibXML(root *tree.Value) error {
	structure := root.Get("networkStructure")
	if structure == nil && root.Get("demands") == nil {
		return fmt.Errorf("XML with the root <%.60s> is neither GraphML nor a network of SNDlib, Net2Plan or FlexGridSim", root.Key)
	}
	pixels := strings.EqualFold(structure.Get("nodes").Get("@coordinatesType").String(), "pixel")
	for _, n := range structure.Get("nodes").All("node") {
		at := n.Get("coordinates")
		if pixels {
			at = nil
			d.notDegrees = true
		}
		if err := d.addNodeAt(draftNode{id: n.Get("@id").String(), line: n.Line}, at.Get("x"), at.Get("y")); err != nil {
			return err
		}
	}
	links := structure.Get("links").All("link")
	for _, l := range links {
		bareKeys(l)
	}
	return d.addLinks(sndlibFormat, links)
}

// readSNDlibEntry reads one line of the native format. Package demandfile reads its demands.
func (d *draft) readSNDlibEntry(e tree.SNDlibEntry) error {
	words := e.Words
	value := func(key string, i int) *tree.Value { return &tree.Value{Key: key, Text: words[i], Line: e.Line} }
	switch {
	case e.Section == "NODES" && e.HasPair():
		return d.addNodeAt(draftNode{id: words[0], line: e.Line}, value("longitude", 2), value("latitude", 3))
	case e.Section == "NODES" && (len(words) == 1 || len(words) == 3 && words[2] == ")"):
		return d.appendNode(draftNode{id: words[0], line: e.Line})
	case e.Section == "LINKS" && e.HasPair():
		return d.appendLink(draftLink{from: words[2], to: words[3], line: e.Line})
	case e.Section == "NODES", e.Section == "LINKS":
		return textfile.Errorf(e.Line, "this is not an entry of %s", e.Section)
	}
	return nil
}
