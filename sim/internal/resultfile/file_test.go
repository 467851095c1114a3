package resultfile

import (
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
		done := map[Job][]stats.Tally{}
		f := tn.Must(Open(path, h, done))
		tn.Equal(t, "found", len(done), replication)
		tn.Names(t, CheckUnused(path), "another run")
		tn.OK(t, f.Append(Entry{"a", 5, replication, tallies}))
		tn.Must(f.file.WriteString(`{"strategy":"a","lo`))
		tn.OK(t, f.Close())
	}
	got, done, err := Read(path)
	tn.OK(t, err)
	tn.Equal(t, "the plan", got.Plan, h.Plan)
	tn.Equal(t, "the second replication", done[Job{0, 5, 1}][0].Requests, 9)

	tn.Names(t, got.addEntry([]byte(`{"strategy":"a","load":6}`), done), "not of this experiment")
	tn.Names(t, got.addEntry([]byte(`{"strategy":"a","load":5,"tallies":[{"requests":8}]}`), done), "do not add up")
	h.Fingerprint = "g"
	_, err = Open(path, h, done)
	tn.Names(t, err, "another experiment")
}
