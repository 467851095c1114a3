package resultfile

import (
	"os"
	"runtime"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim/internal/stats"
)

func TestAFileGoesOnAfterItsLastWholeLine(t *testing.T) {
	h := Header{Version: 1, Fingerprint: "f", Shards: 1}
	h.Plan = Plan{Strategies: []string{"a"}, Loads: []float64{5}, Requests: 9, Replications: 2, Confidence: 0.95}
	tallies := []stats.Tally{{Served: stats.Served{Requests: 9}}}
	path := tn.TempFile(t, "results", "")
	for replication := range 2 {
		f, contents, err := Open(path, h, func(Header) bool { return false })
		tn.OK(t, err)
		tn.Equal(t, "found", len(contents.Done), replication)
		tn.Names(t, CheckUnused(path), "another run")
		rules := replication * PlacementRules // only the second line names them
		tn.OK(t, f.Append(Entry{Strategy: "a", Load: 5, Replication: replication, PlacementRules: rules, Tallies: tallies}))
		tn.Must(f.file.WriteString(`{"strategy":"a","lo`))
		tn.OK(t, f.Close())
	}
	got := tn.Must(Read(path))
	tn.Equal(t, "the plan", got.Header.Plan, h.Plan)
	tn.Equal(t, "the second replication", got.Done[Job{0, 5, 1}][0].Requests, 9)
	tn.Equal(t, "lines without the rules", got.WithoutRules, 1)

	tn.Names(t, got.addEntry([]byte(`{"strategy":"a","load":6}`)), "not of this experiment")
	tn.Names(t, got.addEntry([]byte(`{"strategy":"a","load":5,"tallies":[{"requests":8}]}`)), "do not add up")
	h.Fingerprint = "g"
	_, _, err := Open(path, h, func(Header) bool { return false })
	tn.Names(t, err, "another experiment")
}

// A handle that only reads stands for one that appends on Windows: neither may truncate.
func TestTruncatingNeedsNoRightOfTheFirstHandle(t *testing.T) {
	path := tn.TempFile(t, "results", "whole\ncut")
	f := File{tn.Must(os.Open(path))}
	tn.OK(t, f.truncate(6))
	tn.OK(t, f.file.Close())
	tn.Equal(t, "the file", string(tn.Must(os.ReadFile(path))), "whole\n")
}

func TestAFileThatTookThePlaceIsNotTruncated(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not let an open file be replaced")
	}
	path := tn.TempFile(t, "results", "first")
	f := File{tn.Must(os.Open(path))}
	tn.OK(t, os.Rename(tn.TempFile(t, "other", "second"), path))
	tn.Names(t, f.truncate(0), "took its place")
	tn.OK(t, f.file.Close())
	tn.Equal(t, "the file", string(tn.Must(os.ReadFile(path))), "second")
}
