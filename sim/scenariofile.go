package sim

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/stored"
	"github.com/flexgrid-go/eon/sim/internal/strictjson"
)

const newestScenarioVersion = 3

//go:embed scenarios/*.json
var scenarios embed.FS

// ScenarioNames returns the names that [NamedScenario] knows, in alphabetical order.
func ScenarioNames() []string {
	files, _ := fs.Glob(scenarios, "scenarios/*.json") // fails only for a bad pattern
	for i, file := range files {
		files[i] = strings.TrimSuffix(strings.TrimPrefix(file, "scenarios/"), ".json")
	}
	slices.Sort(files)
	return files
}

// NamedScenario returns a built-in scenario, which is the setting of a paper or a benchmark.
// The scenario's Description names that source. Letter case does not matter.
func NamedScenario(name string) (Scenario, error) {
	file, err := scenarios.Open("scenarios/" + strings.ToLower(name) + ".json")
	if err != nil {
		return Scenario{}, fmt.Errorf("sim: unknown scenario %q (choose from %s)", name, strings.Join(ScenarioNames(), ", "))
	}
	defer func() { _ = file.Close() }()
	return ReadScenario(file)
}

// ReadScenario reads a scenario from JSON. It refuses a key that it does not know, and a version
// that is newer than this release. If r is an [os.File], the files that the scenario names are
// looked for relative to that file's directory.
func ReadScenario(r io.Reader) (Scenario, error) {
	s, err := readScenario(r)
	if err != nil {
		return Scenario{}, textfile.Locate("sim", r, err)
	}
	if file, ok := r.(*os.File); ok && file != os.Stdin {
		s.relocate(filepath.Dir(file.Name()))
	}
	return s, nil
}

// WriteScenario writes a scenario as JSON that [ReadScenario] reads back. The files that the
// scenario names get absolute paths, so that the JSON can be saved anywhere. The version written
// is the lowest that can hold the scenario.
func WriteScenario(w io.Writer, s Scenario) error {
	dir, err := os.Getwd()
	if err != nil {
		return err
	}
	s.Version = stored.Version(s)
	s.relocate(dir)
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(s)
}

// relocate makes the scenario's relative file names start from a directory.
func (s *Scenario) relocate(dir string) {
	paths := []*string{&s.Nodes, &s.Matrix, &s.Trace, &s.Routes, &s.Decisions}
	if !s.hasBuiltInTopology(fileExists(filepath.Join(dir, s.Topology))) {
		paths = append(paths, &s.Topology)
	}
	if s.Line != defaultLine {
		paths = append(paths, &s.Line)
	}
	for _, path := range paths {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = filepath.Join(dir, *path)
		}
	}
}

func readScenario(r io.Reader) (Scenario, error) {
	text, err := textfile.ReadAll(r)
	if err != nil {
		return Scenario{}, err
	}
	root, err := tree.ParseJSON(text)
	if err != nil {
		return Scenario{}, err
	}
	if version := root.Get("version"); version != nil {
		number, _ := textfile.Whole(version.String())
		if number < 1 || number > newestScenarioVersion {
			return Scenario{}, textfile.Errorf(version.Line, "the scenario has version %s, and this release reads versions 1 to %d",
				textfile.Quote(version.String()), newestScenarioVersion)
		}
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return Scenario{}, errors.New("a scenario is a JSON object")
	}
	return strictjson.Decode[Scenario](root, "scenario", strings.Fields(nonzeroKeys))
}

// nonzeroKeys are the keys for which a 0 is refused, as it would silently stand for the default.
const nonzeroKeys = `slots cores converters k max_delay_slots max_moves requests replications max_replications
confidence weight reach_km start_step width_step slot_mhz start_mhz length_factor`
