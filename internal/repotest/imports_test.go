package repotest

import (
	"cmp"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

const (
	module = "github.com/flexgrid-go/eon"
	root   = "../.."
)

type pkg struct {
	ImportPath, Dir, Export, Doc string
	Imports, Deps                []string
	TestGoFiles, XTestGoFiles    []string
}

// name returns the path within the module, and whether p is in it.
func (p pkg) name() (string, bool) {
	rest, ok := strings.CutPrefix(p.ImportPath, module)
	return strings.TrimPrefix(rest, "/"), ok
}

func goCommand(t *testing.T, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = root, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, &stderr)
	}
	return string(out)
}

func list(t *testing.T, args ...string) (all []pkg) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	d := json.NewDecoder(strings.NewReader(goCommand(t, append([]string{"list", "-json"}, args...)...)))
	for d.More() {
		var p pkg
		tn.OK(t, d.Decode(&p))
		if _, ours := p.name(); ours {
			tn.Must(os.ReadDir(p.Dir)) // so that the test cache knows what this result depends on
		}
		all = append(all, p)
	}
	return all
}

// architecture is what the two tables of packages in docs/architecture.md say.
type architecture struct {
	// depth has the row of each package of the first table, counted from the top.
	depth map[string]int
	// machinery has the packages of the second table.
	machinery map[string]bool
}

func readArchitecture() architecture {
	page := string(tn.Must(os.ReadFile(root + "/docs/architecture.md")))
	rowsOf := func(heading string) (rows [][]string) {
		_, table, _ := strings.Cut(page, heading)
		table, _, _ = strings.Cut(table, "\n\n")
		for _, line := range strings.Split(table, "\n")[2:] {
			rows = append(rows, strings.Split(strings.NewReplacer("`", "", " ", "").Replace(line), "|")[1:])
		}
		return rows
	}

	a := architecture{depth: map[string]int{}, machinery: map[string]bool{}}
	for depth, cells := range rowsOf("| Packages | Their job |") {
		for _, name := range strings.Split(cells[0], ",") {
			a.depth[name] = depth
		}
	}
	folder := ""
	for _, cells := range rowsOf("| Under | Package | Its job |") {
		folder = cmp.Or(cells[0], folder)
		a.machinery[folder+"/"+cells[1]] = true
	}
	return a
}

// entryOf returns the name under which the first table has a package, or its owner.
func entryOf(name string) string {
	if strings.HasPrefix(name, "examples/") {
		return "examples/*"
	}
	owner, _, _ := strings.Cut(name, "/internal/")
	return cmp.Or(owner, "eon")
}

func TestTheArchitecturePageListsEveryPackage(t *testing.T) {
	a := readArchitecture()
	unseen := maps.Clone(a.machinery)
	for name := range a.depth {
		unseen[name] = true
	}
	for _, p := range list(t, "./...") {
		name, _ := p.name()
		delete(unseen, name)
		delete(unseen, entryOf(name))

		_, isListed := a.depth[entryOf(name)]
		if strings.Contains(name, "/internal/") {
			isListed = a.machinery[name]
		}
		if !isListed || p.Doc == "" {
			t.Errorf("%s needs a row in docs/architecture.md, and a package comment", p.ImportPath)
		}
		helpsTests := strings.HasPrefix(path.Base(name), "test") || strings.HasSuffix(name, "test")
		if strings.Contains(name, "internal/") && !helpsTests && len(p.TestGoFiles)+len(p.XTestGoFiles) == 0 {
			t.Errorf("%s needs tests of its own", p.ImportPath)
		}
	}
	for name := range unseen {
		t.Errorf("docs/architecture.md lists %s, which does not exist", name)
	}
}

func TestPackagesImportOnlyLowerRows(t *testing.T) {
	a := readArchitecture()
	for _, p := range list(t, "./...") {
		name, _ := p.name()
		for _, imported := range p.Imports {
			other, isOurs := pkg{ImportPath: imported}.name()
			isLower := a.depth[entryOf(other)] > a.depth[entryOf(name)]
			isOwnMachinery := a.machinery[other] && entryOf(other) == entryOf(name)
			isHidden := strings.HasPrefix(name, "examples/") && strings.Contains(other, "internal/")
			if isOurs && (isHidden || !isLower && !isOwnMachinery) {
				t.Errorf("%s imports %s", p.ImportPath, imported)
			}
		}
	}
}

func TestOnlyThoseWhoNeedAHeavyDependencyLinkIt(t *testing.T) {
	drawsCharts := []string{"examples/*", "sim/chart"}
	keepsAJournal := []string{"examples/*", "spectrum/boltstore"}
	for _, p := range list(t, "./...") {
		name, _ := p.name()
		for _, dep := range p.Deps {
			needlessPlot := strings.HasPrefix(dep, "gonum.org/v1/plot") && !slices.Contains(drawsCharts, entryOf(name))
			needlessBolt := strings.HasPrefix(dep, "go.etcd.io/bbolt") && !slices.Contains(keepsAJournal, entryOf(name))
			if needlessPlot || needlessBolt {
				t.Errorf("%s depends on %s", p.ImportPath, dep)
			}
		}
	}
}
