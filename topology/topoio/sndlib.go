package topoio

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

func isSNDlibNative(text string) bool {
	text = strings.TrimSpace(text)
	return strings.EqualFold(text[:min(len(text), len("?SNDlib"))], "?SNDlib")
}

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
	if err := d.addLinks(sndlibFormat, links); err != nil {
		return err
	}
	for _, demand := range root.Get("demands").All("demand") {
		if err := d.addDemand(demand.Get("source").String(), demand.Get("target").String(), demand.Get("demandValue"), demand.Line); err != nil {
			return err
		}
	}
	return nil
}

// readSNDlibNative reads sections in round brackets, with an entry on each line.
func (d *draft) readSNDlibNative(text string) error {
	words := make([]string, 0, 7) // no entry is read further
	section, depth, line := "", 0, 0
	for raw := range strings.Lines(text) {
		line++
		raw, _, _ = strings.Cut(raw, "#")
		words = firstWords(words[:0], raw)
		switch {
		case len(words) == 0 || depth == 0 && strings.HasPrefix(words[0], "?"):
			continue
		case depth == 0 && (len(words) < 2 || words[1] != "("):
			return textfile.Errorf(line, "expected a section, such as NODES (")
		case depth == 0:
			section = strings.ToUpper(words[0])
			if len(words) > 3 {
				return textfile.Errorf(line, "expected the entries of %.60s on lines of their own", section)
			}
		case depth == 1 && words[0] != ")":
			if err := d.readSNDlibEntry(section, words, line); err != nil {
				return err
			}
		}
		depth += strings.Count(raw, "(") - strings.Count(raw, ")")
		if depth < 0 {
			return textfile.Errorf(line, "a bracket is closed that was not open")
		}
	}
	if depth > 0 {
		return textfile.Errorf(line, "the file is cut off in section %.60s", section)
	}
	return nil
}

// firstWords fills words to its capacity. A bracket is a word of its own.
func firstWords(words []string, line string) []string {
	for line = strings.TrimSpace(line); line != "" && len(words) < cap(words); line = strings.TrimSpace(line) {
		end := strings.IndexFunc(line, func(r rune) bool { return r == '(' || r == ')' || unicode.IsSpace(r) })
		if end < 0 {
			end = len(line)
		}
		end = max(end, 1)
		words = append(words, line[:end])
		line = line[end:]
	}
	return words
}

func (d *draft) readSNDlibEntry(section string, words []string, line int) error {
	value := func(key string, i int) *tree.Value { return &tree.Value{Key: key, Text: words[i], Line: line} }
	hasPair := len(words) >= 5 && words[1] == "(" && words[4] == ")"
	switch {
	case section == "NODES" && hasPair:
		return d.addNodeAt(draftNode{id: words[0], line: line}, value("longitude", 2), value("latitude", 3))
	case section == "NODES" && (len(words) == 1 || len(words) == 3 && words[2] == ")"):
		return d.appendNode(draftNode{id: words[0], line: line})
	case section == "LINKS" && hasPair:
		return d.appendLink(draftLink{from: words[2], to: words[3], line: line})
	case section == "DEMANDS" && hasPair && len(words) >= 7:
		return d.addDemand(words[2], words[3], value("demand value", 6), line)
	case section == "NODES", section == "LINKS", section == "DEMANDS":
		return textfile.Errorf(line, "this is not an entry of %s", section)
	}
	return nil
}
