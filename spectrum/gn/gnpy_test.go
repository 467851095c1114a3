package gn_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/formatio"
	"github.com/flexgrid-go/eon/spectrum/gn/lineio"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// How far eon may be from GNPy, in dB.
const (
	maxDifferenceDB       = 0.5
	maxFalseGrantDB       = 0.25
	maxFalseRefusalDB     = 0.5
	maxSampleDifferenceDB = 0.05
)

// gnpyFolder returns the folder of GNPy's examples and its answers, which is no part of the repository.
func gnpyFolder(t testing.TB) string {
	t.Helper()
	folder := filepath.Join(tn.Corpus(t), "..", "physics", "gnpy")
	if _, err := os.Stat(folder); err != nil {
		t.Skip("GNPy's examples are not beside the repository")
	}
	return folder
}

// gnpyJob is a network and its equipment, configured as a planner would do it.
type gnpyJob struct {
	topo     *topology.Topology
	config   spectrum.Config
	warnings []string
	net      *spectrum.Network
}

func readLineFile(t testing.TB, path string) lineio.File {
	t.Helper()
	file := tn.Must(os.Open(path))
	defer func() { tn.OK(t, file.Close()) }()
	return tn.Must(lineio.Read(file))
}

func configureJob(t testing.TB, networkPath, equipmentPath string) gnpyJob {
	t.Helper()
	network := tn.Must(topoio.ReadFile(networkPath, topoio.Options{}))
	modes := tn.Must(formatio.ReadFile(equipmentPath, formatio.Options{}))
	line := readLineFile(t, equipmentPath)
	// A line rate with no symbol rate has the noise of the design load.
	rates := slices.Concat(modes.LineRates, []spectrum.LineRate{{Name: designLoad, Gbps: 1, Slots: 4}})
	config := spectrum.Config{Directions: spectrum.Separate, LineRates: rates}
	config, warnings, err := line.Line.Configure(network.Topology, config, network.Spans)
	tn.OK(t, err)
	return gnpyJob{topo: network.Topology, config: config, warnings: slices.Concat(modes.Warnings, line.Warnings, warnings)}
}

const designLoad = "design load"

// quality returns that of a lightpath along named nodes, and whether the mode is granted there.
func (j *gnpyJob) quality(t *testing.T, route, mode string) (spectrum.Quality, bool) {
	t.Helper()
	if j.net == nil {
		j.net = tn.Must(spectrum.NewNetwork(j.topo, j.config))
	}
	var nodes []topology.NodeID
	for name := range strings.SplitSeq(route, "|") {
		nodes = append(nodes, tn.Must(j.topo.NodeByName(name)))
	}
	path := tn.Through(j.topo, nodes...)
	rate := j.config.LineRates[slices.IndexFunc(j.config.LineRates, func(r spectrum.LineRate) bool { return r.Name == mode })]
	request := spectrum.Request{Source: nodes[0], Target: nodes[len(nodes)-1], Gbps: rate.Gbps}.With(spectrum.Constraints{Mode: mode})
	// The first slots are in the first band, which is the one for which GNPy gives its answers.
	lp, err := j.net.Apply(request, spectrum.Assignment{Path: path, Cores: spectrum.Core(0), Block: spectrum.Block{End: rate.Slots}})
	if err != nil {
		return spectrum.Quality{}, false
	}
	defer func() { tn.OK(t, j.net.Release(lp.ID)) }()
	return j.net.Quality(lp), true
}

// readRows returns the rows of a table, each by the names of its columns.
func readRows(t *testing.T, path string) (rows []map[string]string) {
	t.Helper()
	records := tn.Must(csv.NewReader(strings.NewReader(string(tn.Must(os.ReadFile(path))))).ReadAll())
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no rows", path)
	}
	return rows
}

// agreement sums up the comparison for one network and its equipment.
type agreement struct {
	job                        gnpyJob
	rows, compared             int
	worstDB, sumDB             float64
	falseGrants, falseRefusals int
}

// compareWithGNPy checks each row of a table of GNPy's answers. The files that it names lie beside it.
// A row with no mode is for the design load.
func compareWithGNPy(t *testing.T, table string, toleranceDB float64) {
	t.Helper()
	folder := filepath.Dir(table)
	results := map[string]*agreement{}
	var names []string
	for _, row := range readRows(t, table) {
		if name := row["case"]; name != "" {
			row["network"], row["equipment"], row["route"] = name+".json", name+".eq.json", "A|B"
		}
		name := row["network"] + " with " + row["equipment"]
		if results[name] == nil {
			names = append(names, name)
			results[name] = &agreement{job: configureJob(t, filepath.Join(folder, row["network"]), filepath.Join(folder, row["equipment"]))}
		}
		results[name].compare(t, row, toleranceDB)
	}
	for _, name := range names {
		a := results[name]
		t.Logf("%s: %d rows, worst %+.3f dB, mean %.3f dB, %d false grants, %d false refusals; warnings: %q",
			name, a.rows, a.worstDB, a.sumDB/float64(max(1, a.compared)), a.falseGrants, a.falseRefusals, a.job.warnings)
	}
}

func (a *agreement) compare(t *testing.T, row map[string]string, toleranceDB float64) {
	t.Helper()
	number := func(column string) float64 { return tn.Must(strconv.ParseFloat(row[column], 64)) }
	mode, marginDB := designLoad, math.Inf(1)
	if row["mode"] != "" {
		mode, marginDB = row["mode"], number("margin_db")
	}
	q, isGranted := a.job.quality(t, row["route"], mode)
	a.rows++
	if isGranted && marginDB < 0 {
		a.falseGrants++
	}
	if !isGranted && marginDB >= 0 {
		a.falseRefusals++
	}
	if isGranted && marginDB < -maxFalseGrantDB || !isGranted && marginDB > maxFalseRefusalDB {
		t.Errorf("%v: granted is %t", row, isGranted)
	}
	if !isGranted {
		return
	}
	differenceDB := q.SNRdB - number("worst_gsnr_db")
	if math.Abs(differenceDB) > toleranceDB {
		t.Errorf("%v: the GSNR is %.3f dB", row, q.SNRdB)
	}
	if row["mode"] != "" && math.Abs(q.PenaltyDB-number("penalty_db")) > maxSampleDifferenceDB {
		t.Errorf("%v: the penalty is %.3f dB", row, q.PenaltyDB)
	}
	a.compared++
	a.sumDB += math.Abs(differenceDB)
	if math.Abs(differenceDB) > math.Abs(a.worstDB) {
		a.worstDB = differenceDB
	}
}

func TestGNPyAgreesOnOurOwnLines(t *testing.T) {
	compareWithGNPy(t, filepath.Join("testdata", "lines", "answers.csv"), maxSampleDifferenceDB)
}

func TestGNPyAgreesOnItsExamples(t *testing.T) {
	for _, table := range []string{"routes.csv", "modes.csv", "two-nodes/gsnr.csv"} {
		t.Run(table, func(t *testing.T) { compareWithGNPy(t, filepath.Join(gnpyFolder(t), table), maxDifferenceDB) })
	}
}

// BenchmarkConfigureCONUS reads GNPy's network of 75 nodes and its equipment, and works out the noise
// for all its modes.
func BenchmarkConfigureCONUS(b *testing.B) {
	folder := gnpyFolder(b)
	for b.Loop() {
		configureJob(b, filepath.Join(folder, "CORONET_CONUS_Topology.json"), filepath.Join(folder, "eqpt_config.json"))
	}
}
