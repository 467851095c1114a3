package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// With two strategies, on a square whose last demand fits only if the first moves to its longer route.
const (
	onSquare      = "-topology square.csv -slots 4 -guard 0 -strategy ksp-ff,ksp-ff+reroute "
	squareDemands = "source,target,slots,max_hops\na,d,3,\na,b,4,1\n"
)

func enterSquare(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	tn.OK(t, os.WriteFile("square.csv", []byte("source,target,km\na,b,10\nb,d,10\na,c,50\nc,d,50\n"), 0o600))
	tn.OK(t, os.WriteFile("demands.csv", []byte(squareDemands), 0o600))
}

func fileText(path string) string { return string(tn.Must(os.ReadFile(path))) }

func wantText(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%s", want, text)
		}
	}
}

// pipeOf returns the name of a pipe that holds a short text.
func pipeOf(t *testing.T, text string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("a pipe has no name under /dev/fd")
	}
	r, w, err := os.Pipe()
	tn.OK(t, err)
	t.Cleanup(func() { _ = r.Close() })
	tn.Must(w.WriteString(text))
	tn.OK(t, w.Close())
	return fmt.Sprint("/dev/fd/", r.Fd())
}

func TestADemandListPrintsAPlan(t *testing.T) {
	enterSquare(t)
	out := tn.Must(compare(t, onSquare+"-trace demands.csv -by class -plot p.svg"))
	tn.Equal(t, "it begins with the comparison", strings.HasPrefix(out, "strategy "), true)
	tn.Equal(t, "it has an interval", strings.Contains(out, "±"), false)
	wantText(t, out, "ksp-ff carries 1 of 2 demands, and 3 of 7 slots.", "try the strategy ksp-ff+reroute.",
		"ksp-ff+reroute carries 2 of 2 demands", "4 slots  0 of 1")
	tn.Must(os.Stat("p.svg"))

	protected := tn.Must(compare(t, onSquare+"-trace demands.csv -protection link"))
	wantText(t, protected, "Transceivers: 4")
	wantText(t, tn.Must(compare(t, onSquare+"-trace demands.csv -requests 1")), "ksp-ff carries 1 of 1 demand,")
}

func TestTheFilesOfAPlanAreTheSameHoweverItIsRun(t *testing.T) {
	enterSquare(t)
	const flags = onSquare + "-trace demands.csv -decisions d.csv -plot-map m.svg "
	plan := tn.Must(compare(t, flags))
	want := [2]string{fileText("d.csv"), fileText("m.svg")}
	wantText(t, want[0], "2,a,b,no_spectrum")
	for _, more := range []string{"-out results", "-out results", "-format csv", "-shard 1/2 -out part"} {
		tn.OK(t, os.Remove("d.csv"))
		tn.OK(t, os.Remove("m.svg"))
		out := tn.Must(compare(t, flags+more))
		tn.Equal(t, "the files with "+more, [2]string{fileText("d.csv"), fileText("m.svg")}, want)
		if more == "-out results" { // the second time, it resumes
			tn.Equal(t, "the plan with "+more, out, plan)
		}
	}
	tn.Equal(t, "the CSV", rows(t, flags), rows(t, onSquare+"-trace demands.csv"))
}

func TestTheMapShowsTheLastDemand(t *testing.T) {
	enterSquare(t)
	const flags = onSquare + "-trace demands.csv -strategy ksp-ff+reroute "
	tn.Must(compare(t, flags+"-plot-map whole.svg"))
	tn.Must(compare(t, flags+"-plot-map first.svg -requests 1"))
	tn.Equal(t, "it is the map of the first demand alone", fileText("whole.svg") == fileText("first.svg"), false)
}

func TestADemandListMayComeFromAPipe(t *testing.T) {
	enterSquare(t)
	const flags = onSquare + "-by class -decisions d.csv -plot-map m.svg -out results -trace "
	fromPipe := tn.Must(compare(t, flags+pipeOf(t, squareDemands)))
	tn.Equal(t, "the plan", fromPipe, tn.Must(compare(t, flags+"demands.csv")))
	tn.Equal(t, "the resumed plan", fromPipe, tn.Must(compare(t, flags+pipeOf(t, squareDemands))))
}

func TestATraceFromAPipeLosesNoRequest(t *testing.T) {
	enterSquare(t)
	const trace = "arrival,holding,source,target,slots\n0,5,a,b,4\n1,5,a,b,4\n2,5,a,b,4\n"
	const flags = onSquare + "-strategy ksp-ff -trace "
	tn.Equal(t, "the rows", rows(t, flags+pipeOf(t, trace)), rows(t, flags+tn.TempFile(t, "trace.csv", trace)))
	wantText(t, tn.Must(compare(t, flags+pipeOf(t, trace))), "blocking %")
	_, err := compare(t, onSquare+"-trace "+pipeOf(t, trace))
	tn.Names(t, err, "save it to a file")
}

func TestADemandListRefusesWhatNeedsTime(t *testing.T) {
	enterSquare(t)
	for flags, cause := range map[string]string{
		"-mtbf 9 -mttr 1": "a demand list takes no time", "-capacity 0.1": "no capacity", "-bound": "no bound", "-write-trace t.csv": "no -trace",
	} {
		_, err := compare(t, onSquare+"-trace demands.csv "+flags)
		tn.Names(t, err, cause)
	}
}
