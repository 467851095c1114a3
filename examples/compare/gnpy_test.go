package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

const storedGNPyRun = "-topology testdata/gnpy-v2-network.json -formats testdata/gnpy-v2-equipment.json " +
	"-strategy ksp-ff -load 60 -requests 300 -warmup 100 -reps 2 -format csv"

// halfOf returns a copy of a stored result file whose last line is cut short.
func halfOf(t *testing.T, name string) string {
	t.Helper()
	stored := tn.Must(os.ReadFile(filepath.Join("testdata", name)))
	return tn.TempFile(t, name, string(stored[:len(stored)-100]))
}

// The files were written by the release that brought version 2. They must never be changed or removed.
func TestVersion2ResultsFromGNPysFilesResume(t *testing.T) {
	const correction = "predate a correction to how GNPy's equipment is modeled"
	half := halfOf(t, "results-v2-gnpy.jsonl")
	for _, args := range []string{storedGNPyRun + " -line testdata/gnpy-v2-equipment.json -out " + half, "-merge " + half} {
		warned := warningsOf(t, args)
		tn.Equal(t, args+": warnings of the correction", strings.Count(warned, correction), 1)
	}
	_, err := compare(t, storedGNPyRun+" -line testdata/gnpy-v2-equipment.json -seed 99 -out "+half)
	tn.Names(t, err, "it holds another experiment")

	// On the default line nothing has changed, so the counts are those of the release.
	resume := storedGNPyRun + " -line default -out " + halfOf(t, "results-v2-gnpy-rates.jsonl")
	warned := warningsOf(t, resume)
	tn.Equal(t, "it warns of the correction", strings.Contains(warned, correction), false)
	tn.Equal(t, "blocked", rows(t, resume)[0]["blocked"], rows(t, "-merge testdata/results-v2-gnpy-rates.jsonl")[0]["blocked"])
}

func TestAJobIsJudgedAtItsOwnSpacing(t *testing.T) {
	snrAt := func(spacing string) string {
		demands := tn.TempFile(t, "demands.csv", "source,target,gbps,spacing,service_label\nAlder,Cedar,100,"+spacing+",x\n")
		got := runInFolder(t, "-topology", "../plan/network.json", "-formats", "../plan/equipment.json", "-line", "../plan/equipment.json", "-trace", demands)
		got.check(t, spacing, outcome{decisions: ",x\n"})
		return strings.Split(strings.Split(got.decisions, "\n")[1], ",")[12]
	}
	if narrow, wide := snrAt("50"), snrAt("100"); wide <= narrow {
		t.Errorf("the SNR is %s dB at 50 GHz and %s dB at 100 GHz, where the channels disturb each other less", narrow, wide)
	}
}

func TestALimitOnDispersionNeedsNoLine(t *testing.T) {
	formats := tn.TempFile(t, "formats.csv", "name,gbps_per_slot,max_dispersion\n16QAM,50,2000\nQPSK,25,4000\n")
	demands := tn.TempFile(t, "demands.csv", "source,target,gbps\nA,B,100\nA,C,100\n")
	args := []string{"-topology", plannersFiles + "/net.csv", "-formats", formats, "-trace", demands}
	want := outcome{decisions: "A|B,16QAM,,0,0,3,-285,3,,,,\n2,A,C,carried,A|B|C,QPSK", warnings: "16.7 ps/(nm km)"}
	runInFolder(t, args...).check(t, "100 and 200 km", want)
	runInFolder(t, append(args, "-line", "default")...).check(t, "on a line", outcome{decisions: "A|B|C,QPSK"})
}

func TestGNPysExampleJobIsCarriedAndDisjoint(t *testing.T) {
	t.Chdir(filepath.Join(tn.Corpus(t), "..", "physics", "gnpy"))
	got := runInFolder(t, "-topology", "meshTopologyExampleV2.json", "-formats", "eqpt_config.json", "-line", "eqpt_config.json",
		"-trace", "meshTopologyExampleV2_services.json")
	got.check(t, "the job", outcome{printed: "8 of 8 demands", warnings: "own power"})
	fibersOf := map[string][]string{}
	for row := range strings.Lines(got.decisions) {
		cells := strings.Split(strings.TrimSpace(row), ",")
		id, nodes := cells[len(cells)-1], strings.Split(cells[4], "|")
		for i := 1; i < len(nodes); i++ {
			fibersOf[id] = append(fibersOf[id], min(nodes[i-1], nodes[i])+max(nodes[i-1], nodes[i]))
		}
	}
	for a, b := range map[string]string{"3": "1", "4": "5"} {
		isShared := func(fiber string) bool { return slices.Contains(fibersOf[b], fiber) }
		if len(fibersOf[a]) == 0 || len(fibersOf[b]) == 0 || slices.ContainsFunc(fibersOf[a], isShared) {
			t.Errorf("requests %s and %s take %q and %q", a, b, fibersOf[a], fibersOf[b])
		}
	}
}
