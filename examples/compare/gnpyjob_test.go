package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// runJob plans a good request, and then the request "second" with some keys of its te-bandwidth. Both
// are bidirectional, and for 100 Gb/s unless the keys say otherwise. The line's power is 2 dBm.
func runJob(t *testing.T, keys string, flags ...string) outcome {
	t.Helper()
	const request = `{"request-id": %q, "source": "trx Alder", "destination": "trx Birch", "bidirectional": true,
		"path-constraints": {"te-bandwidth": {"trx_type": "demo", %s, "path_bandwidth": 100e9}}}`
	first := fmt.Sprintf(request, "first", `"spacing": 50e9, "effective-freq-slot": [{"N": 100, "M": 4}]`)
	second := fmt.Sprintf(request, "second", keys)
	job := tn.TempFile(t, "job.json", `{"path-request": [`+first+","+second+`]}`)
	files := []string{"-topology", "../plan/network.json", "-formats", "../plan/equipment.json", "-line", "../plan/equipment.json", "-trace", job}
	return runInFolder(t, append(files, flags...)...)
}

func TestOnlyAPowerThatIsNotTheLinesIsWarnedOf(t *testing.T) {
	for keys, warning := range map[string]string{
		`"output-power": 0.001585`: "",
		`"tx_power": 0.001585`:     "",
		`"output-power": 0.001`:    "own power",
		`"tx_power": 0.002`:        "own power",
		`"output-power": -1`:       "own power",
	} {
		runJob(t, keys).check(t, keys, outcome{printed: "2 of 2", warnings: warning})
	}

	equipment := string(tn.Must(os.ReadFile("../plan/equipment.json")))
	equipment = strings.Replace(equipment, `"power_dbm": 2`, `"power_dbm": 2, "tx_power_dbm": 0`, 1)
	line := tn.TempFile(t, "equipment.json", equipment)
	runJob(t, `"tx_power": 0.001`, "-line", line).check(t, "the transmitters' power", outcome{printed: "2 of 2"})
	runJob(t, `"tx_power": 0.001585`, "-line", line).check(t, "the spans' power", outcome{warnings: "own power"})
}

func TestBidirectionalIsWarnedOfWithSeparateDirections(t *testing.T) {
	want := outcome{printed: "2 of 2", warnings: `the way back is neither reserved nor judged, in request(s): "first", "second"`}
	runJob(t, `"spacing": 50e9`, "-directions", "separate").check(t, "separate", want)
	runJob(t, `"spacing": 50e9`).check(t, "shared", outcome{printed: "2 of 2"})
}
