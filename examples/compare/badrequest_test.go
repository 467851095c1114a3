package main

import (
	"fmt"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func channelKeys(n, m int) string {
	return fmt.Sprintf(`"spacing": 50e9, "effective-freq-slot": [{"N": %d, "M": %d}]`, n, m)
}

func TestARequestThatMakesNoSenseIsNamedByItsID(t *testing.T) {
	for _, keys := range []string{`"trx_mode": "900G"`, `"spacing": 25e9`, `"spacing": "wide"`, channelKeys(5000, 4)} {
		for _, format := range []string{"table", "csv"} {
			got := runJob(t, keys, "-format", format)
			got.check(t, keys, outcome{err: `request "second": `})
			tn.Equal(t, keys+" gets advice on flags", strings.Contains(got.err, "-slots"), false)
		}
	}
}

func TestABadRequestFromAPipeIsNamedToo(t *testing.T) {
	enterSquare(t)
	const demands = "source,target,slots,end_slot,service_label\na,b,1,4,good\na,b,1,99,off the grid\n"
	_, err := compare(t, onSquare+"-trace "+pipeOf(t, demands))
	tn.Names(t, err, `request "off the grid": `)
}

func TestTheAdviceOnAChannelMakesRoomForIt(t *testing.T) {
	for _, test := range []struct {
		n     int
		flags string
	}{
		{400, "-slots 384"},
		{480, "-slots 386"},
		{-288, "-start-thz 191.275 -slots 386"},
	} {
		keys := channelKeys(test.n, 4)
		runJob(t, keys).check(t, keys, outcome{err: "give " + test.flags})
		want := outcome{printed: "2 of 2", decisions: fmt.Sprintf(",%d,4,", test.n)}
		runJob(t, keys, strings.Fields(test.flags)...).check(t, test.flags, want)
	}

	// The edges of this channel lie in the middle of slots of 12.5 GHz.
	keys := channelKeys(1, 4)
	runJob(t, keys).check(t, keys, outcome{err: narrowSlotScenario})
	scenario := tn.TempFile(t, "scenario.json", narrowSlotScenario)
	runJob(t, keys, "-scenario", scenario).check(t, "narrow slots", outcome{printed: "2 of 2", decisions: ",1,4,"})
}
