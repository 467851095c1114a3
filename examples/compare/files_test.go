package main

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestUsersFiles(t *testing.T) {
	topology := " -topology " + tn.TempFile(t, "net.csv", "from,to,km\na,b,100\nb,c,100\na,c,150\n")
	tn.Equal(t, "-describe", tn.Must(compare(t, "-describe"+topology)), "nodes=3 links=3 km=350\n")

	base := "-strategy ksp-ff -load 1 -requests 100 -reps 2" + topology + " -matrix " + tn.TempFile(t, "m.csv", "source,target,weight\na,c,1\n")
	tn.Equal(t, "-matrix", rows(t, base)[0]["km"], "150")
	routes := " -routes " + tn.TempFile(t, "r.json", `{"routes": [{"src": 0, "dst": 2, "paths": [[0, 1, 2]]}]}`)
	tn.Equal(t, "-routes", rows(t, base+routes)[0]["km"], "200")
	formats := " -formats " + tn.TempFile(t, "f.csv", "name,gbps,slots,reach\nx,100,4,120\n")
	tn.Equal(t, "-formats", rows(t, base+formats)[0]["out_of_reach"], "200")
	_, err := compare(t, base+routes+" -strategy lbfa")
	tn.Names(t, err, "cannot use fixed routes")
}

func TestAWrittenTraceAndAPrintedScenarioRunAgain(t *testing.T) {
	const flags = "-scenario deeprmsa-nsfnet -strategy ksp-ff -load 300 -requests 1000 -reps 1 -k 2 "
	trace := filepath.Join(t.TempDir(), "trace.csv")
	original := rows(t, flags+"-write-trace "+trace)
	replay := "-scenario deeprmsa-nsfnet -strategy ksp-ff -k 2 -trace " + trace
	tn.Equal(t, "replayed", rows(t, replay+" -warmup 3000")[0]["bbp"], original[0]["bbp"])
	tn.Equal(t, "with no warm-up unless asked", rows(t, replay)[0]["requests"], "4000")

	printed := tn.TempFile(t, "s.json", tn.Must(compare(t, flags+"-print-scenario")))
	tn.Equal(t, "from the printed scenario", rows(t, "-scenario "+printed), original)
}

// The figures are Flex Net Sim 0.8.2's own, from 3,000,000 requests with five seeds.
func TestFlexNetSimsFilesGiveItsBlocking(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical test")
	}
	t.Chdir(tn.Corpus(t))
	got := rows(t, "-topology flexnetsim-network/api_NSFNet.json -routes flexnetsim-routes/api_NSFNet_routes.json "+
		"-formats flexnetsim-bitrate/flex-rate.json -strategy ksp-ff -load 50,100,150 -requests 3e5")
	for i, want := range []float64{0.00094, 0.0144, 0.0409} {
		rbp, halfWidth := tn.Must(strconv.ParseFloat(got[i]["rbp"], 64)), tn.Must(strconv.ParseFloat(got[i]["rbp_ci"], 64))
		// Both runs are as long, so two half-widths are three standard errors of the difference.
		if math.Abs(rbp-want) > 2*halfWidth {
			t.Errorf("at %s Erlang: %g ± %g, want %g", got[i]["load"], rbp, halfWidth, want)
		}
	}
}

func TestADemandListBecomesRoutesAndChannels(t *testing.T) {
	plan := filepath.Join(t.TempDir(), "plan.csv")
	tn.Must(compare(t, "-topology usnet -trace demands.csv -strategy headroom -start-step 4 -width-step 4 -decisions "+plan))
	lines := strings.Split(string(tn.Must(os.ReadFile(plan))), "\n")
	tn.Equal(t, "the last rows", lines[6:], []string{"6,6,9,carried,6|9,QPSK,,0,40,48,-200,8,,,,", "7,2,22,no_route,,,,,,,,,,,,", ""})
}

func TestUnevenLinksLoadAsTheyAre(t *testing.T) {
	flags := "-strategy ksp-ff -guard 0 -trace " + tn.TempFile(t, "d.csv", "source,target,slots\n0,1,8\n1,2,8\n2,1,4\n2,1,4\n") +
		" -topology " + tn.TempFile(t, "net.json", `{"nodes": [{"id": 0}, {"id": 1}, {"id": 2}], "links": [
		{"src": 0, "dst": 1, "length": 9, "slots": 16}, {"src": 2, "dst": 1, "length": 9, "slots": [[4], [4]]},
		{"src": 1, "dst": 2, "length": 9, "slots": 4}, {"src": 1, "dst": 0, "length": 9, "slots": 4}]}`)
	got := rows(t, flags)[0]
	tn.Equal(t, "blocked, too wide and utilization", [3]string{got["blocked"], got["too_wide"], got["utilization"]}, [3]string{"1", "1", "0.5"})
	tn.Equal(t, "with -slots", rows(t, flags+" -slots 8")[0]["blocked"], "0")
}
