package topoio

import (
	"regexp"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

var gmlStart = regexp.MustCompile(`(?i)(^|\s)graph\s*\[`)

func isXML(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "<") }

// parse recognizes the format of a text, and fills the draft in from it.
func (d *draft) parse(text string) error {
	beginning := text[:min(len(text), 1<<16)]
	switch {
	case tree.IsJSON(text):
		return d.parseJSON(text)
	case isXML(text):
		return d.parseXML(text)
	case tree.IsSNDlib(text):
		return tree.WalkSNDlib(text, d.readSNDlibEntry)
	case tree.IsDOT(text):
		return d.readDOT(text)
	case gmlStart.MatchString(beginning):
		return d.readGML(text)
	case networkXLine.MatchString(beginning):
		return d.readNetworkXList(text)
	}
	return d.readTables(textfile.NewTable(strings.NewReader(text)))
}

func (d *draft) parseJSON(text string) error {
	root, err := tree.ParseJSON(text)
	if err != nil {
		return err
	}
	switch {
	case isCytoscape(root):
		return d.readCytoscape(root)
	case isSNetS2(root):
		return d.readSNetS2(root)
	case isMinRWA(root):
		return d.readMinRWA(root.Get("graph"))
	}
	if network := findGNPy(root); network != nil {
		return d.readGNPy(network)
	}
	return d.readNodeLink(root)
}

func (d *draft) parseXML(text string) error {
	root, err := tree.ParseXML(text)
	if err != nil {
		return err
	}
	switch {
	case root.Is("graphml"):
		return d.readGraphML(root)
	case isNet2Plan(root):
		return d.readNet2Plan(root)
	}
	if network := findFlexGridSim(root); network != nil {
		return d.readFlexGridSim(network)
	}
	return d.readSNDlibXML(root)
}
