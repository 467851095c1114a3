package demandfile

import (
	"regexp"

	"github.com/flexgrid-go/eon/internal/input/tree"
)

// A table's title or first heading may begin with a bracket too, as in "<source> <target> <gbps>".
// So these patterns ask for a little more than the bracket.
var (
	jsonStart = regexp.MustCompile(`^\s*(\{|\[\s*[\[\]{])`)
	xmlStart  = regexp.MustCompile(`(?s)^\s*<([?!]|.*(</|/>|="|='))`)
)

// isNetwork reports whether a file that begins so is a structured document, and not a table.
func isNetwork(beginning string) bool {
	return jsonStart.MatchString(beginning) || xmlStart.MatchString(beginning) || tree.IsSNDlib(beginning)
}

// readNetwork recognizes the form of a structured document. A new form needs a case here, and a
// reader in a file of its own.
func (r *reader) readNetwork(text string) (*File, error) {
	if tree.IsSNDlib(text) {
		return r.readSNDlibNative(text)
	}
	parse := tree.ParseXML
	isJSON := tree.IsJSON(text)
	if isJSON {
		parse = tree.ParseJSON
	}
	root, err := parse(text)
	switch {
	case err != nil:
		return nil, err
	case isJSON && r.Purpose == Requests && findServices(root) != nil:
		return &File{Services: &Services{JSON: findServices(root)}}, nil
	case isJSON:
		return r.readNodeLink(root)
	case isNet2Plan(root):
		return r.readNet2Plan(root)
	}
	return r.readSNDlibXML(root)
}
