package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/topology"
)

// maxLinks is more links in a row than any system follows.
const maxLinks = 255

// fileUse is a file, and the flag that stands for it. An empty path is no file.
type fileUse struct{ flag, path string }

// inputs lists every file that a run reads.
func (o *options) inputs(s sim.Scenario) []fileUse {
	all := []fileUse{{"-routes", s.Routes}, {"-matrix", s.Matrix}, {"-trace", s.Trace}, {"-formats", o.formats}, {"-nodes", s.Nodes}}
	if !slices.Contains(sim.ScenarioNames(), o.scenario) {
		all = append(all, fileUse{"-scenario", o.scenario})
	}
	if !slices.Contains(topology.Names(), s.Topology) {
		all = append(all, fileUse{"-topology", s.Topology})
	}
	if s.Line != "default" {
		all = append(all, fileUse{"-line", s.Line})
	}
	for _, part := range o.parts {
		all = append(all, fileUse{"-merge", part})
	}
	for _, input := range all { // FILE.xlsx#SHEET reads FILE.xlsx, and either name may hold a # itself
		for i, r := range input.path {
			if r == '#' && isFile(input.path[:i]) && !isFile(input.path) {
				all = append(all, fileUse{input.flag, input.path[:i]})
			}
		}
	}
	return all
}

func isFile(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// outputs lists every file that a run writes.
func (o *options) outputs(s sim.Scenario) []fileUse {
	return []fileUse{{"-out", o.out}, {"-write-trace", o.writeTrace}, {"-decisions", s.Decisions}, {"-plot", o.plot}, {"-plot-map", o.plotMap}}
}

// checkOutputs refuses an output that is an input or another output.
func (o *options) checkOutputs(s sim.Scenario) error {
	taken := o.inputs(s)
	for _, out := range o.outputs(s) {
		for _, other := range taken {
			if out.path != "" && other.path != "" && overwrites(out.path, other.path) {
				return fmt.Errorf("%s %s would overwrite the file of %s (%s): choose another", out.flag, out.path, other.flag, other.path)
			}
		}
		taken = append(taken, out)
	}
	return nil
}

// overwrites reports whether a and b are one file, or will be once it is made. A pipe
// or a device holds nothing to lose.
func overwrites(a, b string) bool {
	if info, err := os.Stat(a); err == nil {
		return info.Mode().IsRegular() && sameFile(a, b)
	}
	dirA, nameA := destination(a)
	dirB, nameB := destination(b)
	ignoresCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	return (nameA == nameB || ignoresCase && strings.EqualFold(nameA, nameB)) && sameFile(dirA+".", dirB+".")
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// destination returns where a path leads, following links even to a file that does not exist.
// It cleans no path, as "link/.." is not ".".
func destination(path string) (dir, name string) {
	for range maxLinks {
		dir, name = filepath.Split(path)
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = next
		if !filepath.IsAbs(next) {
			path = dir + next
		}
	}
	return dir, name
}
