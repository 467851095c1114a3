package demandfile

import (
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// pathsAreNotUsed is said of the paths to which SNDlib may confine a demand.
const pathsAreNotUsed = "the admissible paths of a demand are not used, so it may take any route"

// sndlib gathers the demands of an SNDlib file, in either of its formats.
type sndlib struct {
	*collector
	paths Tally
}

func (r *reader) newSNDlib() *sndlib {
	s := &sndlib{collector: r.newCollector()}
	s.needsSize = true
	return s
}

func (r *reader) readSNDlibXML(root *tree.Value) (*File, error) {
	if root.Get("demands", "networkStructure") == nil {
		return nil, fmt.Errorf("XML with the root <%.60s> is not a network of SNDlib or Net2Plan, so it has no demands", root.Key)
	}
	s := r.newSNDlib()
	s.unit = root.Get("meta").Get("unit").String()
	for _, demand := range root.Get("demands").All("demand") {
		if err := s.readDemand(demand.Children, demand.Line); err != nil {
			return nil, err
		}
	}
	return s.finishSNDlib()
}

func (r *reader) readSNDlibNative(text string) (*File, error) {
	s := r.newSNDlib()
	if err := tree.WalkSNDlib(text, s.readEntry); err != nil {
		return nil, err
	}
	return s.finishSNDlib()
}

func (s *sndlib) finishSNDlib() (*File, error) {
	s.warn(s.paths.Warning(pathsAreNotUsed))
	return s.file(s.nodes.Named)
}

func (s *sndlib) readEntry(e tree.SNDlibEntry) error {
	switch e.Section {
	case "META":
		if key, value, _ := strings.Cut(strings.Join(e.Words, ""), "="); strings.EqualFold(key, "unit") {
			s.unit = value
		}
	case "ADMISSIBLE_PATHS":
		if isEmpty := len(e.Words) > 2 && e.Words[2] == ")"; !isEmpty {
			s.paths.Add(e.Line)
		}
	case "DEMANDS":
		if !e.HasPair() || len(e.Words) < 7 {
			return textfile.Errorf(e.Line, "this is not an entry of DEMANDS")
		}
		// The words get the keys that they have in XML. The first is the demand's name.
		var attributes []*tree.Value
		keys := [...]string{2: "source", 3: "target", 5: "routingUnit", 6: "demandValue", 7: "maxPathLength"}
		for i, word := range e.Words {
			if i < len(keys) && keys[i] != "" {
				attributes = append(attributes, &tree.Value{Key: keys[i], Text: word, Line: e.Line})
			}
		}
		return s.readDemand(attributes, e.Line)
	}
	return nil
}

// readDemand takes out the attributes that have a meaning of SNDlib's own, or that set no limit.
func (s *sndlib) readDemand(attributes []*tree.Value, line int) error {
	var others []*tree.Value
	maxHops := 0
	for _, a := range attributes {
		number, isWhole := textfile.Whole(strings.TrimSpace(a.Text))
		switch {
		case a.Is("admissiblePaths"):
			if len(a.Children) > 0 {
				s.paths.Add(a.Line)
			}
		case a.Is("routingUnit") && number == 1, a.Is("maxPathLength") && strings.EqualFold(a.String(), "UNLIMITED"):
		case a.Is("maxPathLength") && s.Purpose == Requests:
			if !isWhole || number < 1 {
				return textfile.Errorf(a.Line, "the longest path %s is neither UNLIMITED nor a number of hops", vocabulary.Quote(a.String()))
			}
			maxHops = number
		default:
			others = append(others, a)
		}
	}
	d, err := s.read(others, line)
	if err != nil {
		return err
	}
	d.MaxHops = maxHops
	return s.keep(d)
}
