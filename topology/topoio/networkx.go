package topoio

import (
	"regexp"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/topology"
)

// Limits on a list of NetworkX, whose attributes are slow to parse.
const (
	maxNetworkXBytes      = 16 << 20
	maxNetworkXAttributes = 1000
)

var (
	networkXLine = regexp.MustCompile(`\A(\s*#.*\n)*\s*\S+[ \t,]+\S+[ \t,]+\{.*\}[ \t]*(\n|\z)`)
	// networkXAttribute matches a key and its value. The value is a quoted text, a list or a tuple
	// without its closing bracket, or a word. NumPy wraps a number, as in np.float64(2).
	networkXAttribute = regexp.MustCompile(`['"]([^'"]*)['"]: *(?:np\.\w+\()?('[^']*'|"[^"]*"|[\[(][^\])]*|[^,'"{}()]*)`)
)

// readNetworkXList reads lines of two nodes and a Python dictionary.
func (d *draft) readNetworkXList(text string) error {
	isSeparator := func(r rune) bool { return strings.ContainsRune(" \t,\n", r) }
	line := 0
	for raw := range strings.Lines(text) {
		line++
		if strings.TrimSpace(raw) == "" || strings.HasPrefix(raw, "#") {
			continue
		}
		pair, dictionary, _ := strings.Cut(raw, "{")
		ends := strings.FieldsFunc(pair[:min(len(pair), maxNameBytes)], isSeparator)
		if len(ends) != 2 || !strings.HasSuffix(strings.TrimSpace(dictionary), "}") {
			return textfile.Errorf(line, "expected two nodes with no blank in their names, and then {attributes}")
		}
		if len(d.links) == topology.MaxFibers || len(text) > maxNetworkXBytes {
			return textfile.Errorf(line, "the list exceeds the limit of %d links or %d MiB", topology.MaxFibers, maxNetworkXBytes>>20)
		}
		if err := d.addLinkBetween(ends[0], ends[1], networkXFormat, parseDictionary(dictionary, line)); err != nil {
			return err
		}
	}
	return d.collectNodes()
}

// parseDictionary returns the entries of a Python dictionary that have a value.
func parseDictionary(text string, line int) *tree.Value {
	dictionary := &tree.Value{Line: line}
	for _, match := range networkXAttribute.FindAllStringSubmatch(text, maxNetworkXAttributes) {
		key, value := match[1], match[2]
		entry := &tree.Value{Key: key, Line: line}
		switch {
		case value == "None":
			continue
		case strings.HasPrefix(value, "["), strings.HasPrefix(value, "("):
			for _, item := range strings.SplitN(value[1:], ",", maxNetworkXAttributes) {
				entry.Children = append(entry.Children, &tree.Value{Text: strings.Trim(item, ` '"[`), Line: line})
			}
		default:
			entry.Text = strings.Trim(value, `'"`)
		}
		dictionary.Children = append(dictionary.Children, entry)
	}
	return dictionary
}
