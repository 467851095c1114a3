package topoio

import (
	"errors"
	"regexp"
	"strings"

	"github.com/flexgrid-go/eon/internal/tree"
)

var (
	gmlStart = regexp.MustCompile(`(?i)(^|\s)graph\s*\[`)
	dotStart = regexp.MustCompile(`(?im)^\s*(strict\s+)?(di)?graph\b[^\n]*\{`)
)

func isXML(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "<") }

func (d *draft) parse(text string) error {
	head := text[:min(len(text), 1<<16)]
	switch {
	case tree.IsJSON(text):
		root, err := tree.ParseJSON(text)
		if err != nil {
			return err
		}
		if elements := findGNPy(root); elements != nil {
			return d.readGNPy(elements)
		}
		return d.readNodeLink(root)
	case isXML(text):
		root, err := tree.ParseXML(text)
		if err != nil {
			return err
		}
		if root.Is("graphml") {
			return d.readGraphML(root)
		}
		return d.readSNDlibXML(root)
	case isSNDlibNative(text):
		return d.readSNDlibNative(text)
	case dotStart.MatchString(head):
		return errors.New("DOT is written but not read: use node-link JSON")
	case gmlStart.MatchString(head):
		root, err := tree.ParseGML(text)
		if err != nil {
			return err
		}
		return d.readGML(root.Get("graph"))
	}
	return d.readEdgeList(text)
}
