package repotest

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

const apiFile = root + "/api.txt"

var record = flag.Bool("record", false, "add the new features of the API to api.txt")

// TestAPIKeepsItsPromises fails if a line of api.txt no longer holds. Recording only
// ever adds lines, so an incompatible change cannot pass by that way.
func TestAPIKeepsItsPromises(t *testing.T) {
	now := features(t)
	promised := strings.Split(strings.TrimSpace(string(tn.Must(os.ReadFile(apiFile)))), "\n")
	for _, line := range promised {
		if !slices.Contains(now, line) && line != "" {
			t.Errorf("incompatible change: this no longer holds: %s", line)
		}
	}
	if *record && !t.Failed() {
		tn.OK(t, os.WriteFile(apiFile, []byte(strings.Join(now, "\n")+"\n"), 0o666))
		return
	}
	for _, line := range now {
		if !slices.Contains(promised, line) {
			t.Errorf("not in api.txt (go test ./internal/repotest -run API -record): %s", line)
		}
	}
}

// features lists, one to a line, all that a program or a script may rely on.
func features(t *testing.T) (lines []string) {
	all := list(t, "-export", "-deps", "./...")
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(all[slices.IndexFunc(all, func(p pkg) bool { return p.ImportPath == path })].Export)
	})
	for _, p := range all {
		if name, ours := p.name(); !ours || strings.Contains(name, "internal/") || strings.HasPrefix(name, "examples/") {
			continue
		}
		scope := tn.Must(compiled.Import(p.ImportPath)).Scope()
		for _, name := range scope.Names() {
			if token.IsExported(name) {
				lines = append(lines, describe(scope.Lookup(name))...)
			}
		}
	}
	lines = append(lines, runnerFeatures(t)...)
	slices.Sort(lines)
	return lines
}

func runnerFeatures(t *testing.T) (lines []string) {
	runner := t.TempDir() + "/compare"
	goCommand(t, "build", "-o", runner, "./examples/compare")
	output := func(args ...string) string {
		return string(tn.Must(exec.CommandContext(t.Context(), runner, args...).Output()))
	}
	for line := range strings.Lines(output("-h")) {
		if strings.HasPrefix(line, "  -") {
			lines = append(lines, "compare flag "+strings.Fields(line)[0])
		}
	}
	section := ""
	for line := range strings.Lines(output("-list")) {
		if word := strings.Fields(line)[0]; line[0] != ' ' {
			section = strings.TrimRight(word, ":,")
		} else {
			lines = append(lines, "compare "+section+" "+word)
		}
	}
	header, _, _ := strings.Cut(output("-format", "csv", "-requests", "1", "-reps", "1"), "\n")
	for i, column := range strings.Split(header, ",") {
		lines = append(lines, fmt.Sprintf("compare column %02d %s", i, column))
	}
	return lines
}

func describe(o types.Object) (lines []string) {
	name := o.Pkg().Name() + "." + o.Name()
	switch o := o.(type) {
	case *types.Const:
		if strings.HasPrefix(o.Name(), "Max") { // a limit may be raised
			return []string{name + " const " + spell(o.Type())}
		}
		return []string{name + " const " + spell(o.Type()) + " = " + o.Val().ExactString()}
	case *types.Var:
		return []string{name + " var " + spell(o.Type())}
	case *types.Func:
		return []string{name + " " + spell(o.Type())}
	}
	if alias, ok := o.Type().(*types.Alias); ok {
		return []string{name + " = " + spell(alias.Rhs())}
	}
	switch u := o.Type().Underlying().(type) {
	case *types.Struct:
		if lines = append(lines, name+" struct"); types.Comparable(u) {
			lines = append(lines, name+" is comparable")
		}
		for i := range u.NumFields() {
			if f := u.Field(i); f.Exported() {
				lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s.%s field %s %s", name, f.Name(), spell(f.Type()), u.Tag(i))))
			}
		}
	case *types.Interface: // on one line, since a new method breaks implementers
		var methods []string
		for m := range u.Methods() {
			methods = append(methods, m.Name()+" "+spell(m.Type()))
		}
		return []string{name + " interface { " + strings.Join(methods, "; ") + " }"}
	default:
		lines = append(lines, name+" type "+spell(u))
	}
	byValue := types.NewMethodSet(o.Type())
	for m := range types.NewMethodSet(types.NewPointer(o.Type())).Methods() {
		if receiver := "pointer"; m.Obj().Exported() {
			if byValue.Lookup(nil, m.Obj().Name()) != nil {
				receiver = "value"
			}
			lines = append(lines, fmt.Sprintf("%s.%s %s method %s", name, m.Obj().Name(), receiver, spell(m.Type())))
		}
	}
	return lines
}

// spell writes a type without the names of parameters, which are no promise.
func spell(t types.Type) string {
	f, ok := t.(*types.Signature)
	if !ok {
		return types.TypeString(t, (*types.Package).Name)
	}
	tuple := func(vars *types.Tuple, variadic bool) string {
		var all []string
		for v := range vars.Variables() {
			all = append(all, spell(v.Type()))
		}
		if variadic {
			all[len(all)-1] = "..." + strings.TrimPrefix(all[len(all)-1], "[]")
		}
		return "(" + strings.Join(all, ", ") + ")"
	}
	return "func" + tuple(f.Params(), f.Variadic()) + " " + tuple(f.Results(), false)
}
