package sim_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/topology/topoio"
)

// withUnknown returns a file as it is if name is "", and otherwise with a column, an attribute or a
// sheet of that name.
type withUnknown func(rng *rand.Rand, name string) string

func withColumn(table string) withUnknown {
	return func(rng *rand.Rand, name string) string {
		if name == "" {
			return table
		}
		lines := strings.Split(table, "\n")
		column := rng.IntN(strings.Count(lines[0], ",") + 2)
		cell := name
		for i, line := range lines {
			lines[i] = strings.Join(slices.Insert(strings.Split(line, ","), column, cell), ",")
			cell = tn.Pick(rng, "gold", "x")
		}
		return strings.Join(lines, "\n")
	}
}

// withAttribute puts an attribute in place of each *. The format is given the attribute's name.
func withAttribute(document, format string) withUnknown {
	return func(_ *rand.Rand, name string) string {
		if name == "" {
			return strings.ReplaceAll(document, "*", "")
		}
		return strings.ReplaceAll(document, "*", fmt.Sprintf(format, name))
	}
}

func withSheet(table string) withUnknown {
	return func(rng *rand.Rand, name string) string {
		sheets := []string{"Demands", table}
		if name != "" {
			other := tn.Pick(rng, "Written by,Jo", "source,target,gbps\n2,1,7", "0,9,9\n9,0,9\n9,9,0")
			sheets = slices.Insert(sheets, tn.Pick(rng, 0, 2), name, other)
		}
		return tn.Workbook(sheets...)
	}
}

func filesOfDemands() map[string]withUnknown {
	const (
		trace    = "arrival,holding,source,target,gbps\n1,2,0,1,100\n2,2,1,2,40"
		net2Plan = `<network><node id="5" name="0"/><node id="6" name="2"/><layer>
			<demand ingressNodeId="5" egressNodeId="6" offeredTraffic="3"%s</layer></network>`
	)
	return map[string]withUnknown{
		"trace":                withColumn(trace),
		"trace with ends":      withColumn("start,end,from,to,traffic\n1,2,0,1,100"),
		"demand list":          withColumn("source,target,gbps,max_reach,via\n0,2,100,500,1"),
		"bare pairs":           withColumn("source,target\n0,1\n0,2"),
		"list of weights":      withColumn("source,target,weight\n0,1,5\n0,2,1"),
		"workbook of a trace":  withSheet(trace),
		"workbook of a square": withSheet("0,1,0\n0,0,2\n0,0,0"),
		"node-link JSON":       withAttribute(`{"demands": [{*"source": 0, "target": 1, "gbps": 5}, {"source": 2, *"target": 1, "gbps": 6}]}`, `"%s": 7, `),
		"min-RWA JSON":         withAttribute(`{"traffics": [{*"ID": 0, "src": 0, "dst": 2}]}`, `"%s": "gold", `),
		"Net2Plan":             withAttribute(fmt.Sprintf(net2Plan, "*/>"), ` %s="7"`),
		"Net2Plan, by a user":  withAttribute(fmt.Sprintf(net2Plan, ">*</demand>"), `<attribute key="%s" value="7"/>`),
		"SNDlib XML": withAttribute(`<network><demands><demand id="D"><source>0</source>*<target>1</target>
			<demandValue>3</demandValue></demand></demands></network>`, `<%s>7</%[1]s>`),
	}
}

// reading is what a file gives, as a trace or as a matrix.
type reading struct {
	arrivals []sim.Arrival
	pairs    string
	warnings []string
}

func readAsTrace(t *testing.T, text string) (r reading) {
	options := sim.TraceOptions{Warn: func(warning string) { r.warnings = append(r.warnings, warning) }}
	for a, err := range sim.ReadTraceWith(strings.NewReader(text), tn.Line(2), options) {
		tn.OK(t, err)
		r.arrivals = append(r.arrivals, a)
	}
	return r
}

func readAsMatrix(t *testing.T, text string) reading {
	pairs, warnings, err := topoio.ReadMatrixWith(strings.NewReader(text), tn.Line(2), topoio.MatrixOptions{})
	tn.OK(t, err)
	return reading{pairs: fmt.Sprint(pairs), warnings: warnings}
}

// countNaming counts the warnings that are about a name. Others may list it among the headings found.
func countNaming(warnings []string, name string) (count int) {
	for _, warning := range warnings {
		subject, _, _ := strings.Cut(warning, "(the headings are")
		if strings.Contains(subject, `"`+name+`"`) {
			count++
		}
	}
	return count
}

func TestWhatIsUnknownChangesNoDemandAndIsNamedOnce(t *testing.T) {
	for kind, file := range filesOfDemands() {
		t.Run(kind, func(t *testing.T) {
			for seed := range 10 {
				rng := tn.Rand(seed)
				name := tn.Pick(rng, "owner", "Customer", "sla_class", "portName", "zq") + tn.Pick(rng, "", "_x", "7")
				for _, read := range []func(*testing.T, string) reading{readAsTrace, readAsMatrix} {
					clean, got := read(t, file(rng, "")), read(t, file(rng, name))
					tn.Equal(t, "arrivals", got.arrivals, clean.arrivals)
					tn.Equal(t, "pairs", got.pairs, clean.pairs)
					if countNaming(got.warnings, name) != 1 {
						t.Errorf("seed %d: want one warning of %q, got %q", seed, name, got.warnings)
					}
				}
			}
		})
	}
}

func TestEachWarningComesOnceHoweverOftenATraceIsRead(t *testing.T) {
	// The race detector sees it if two calls of Warn overlap, or if one comes after the first arrival.
	var warnings []string
	isHeaderWarnedOf := false
	warn := func(warning string) {
		warnings = append(warnings, warning)
		if strings.Contains(warning, "owner") {
			isHeaderWarnedOf = true
		}
	}
	path := tn.TempFile(t, "demands.csv", "source,target,gbps,owner\n0,1,0\n0,1,5\n0,2,0\n0,2,5\n")
	trace := sim.TraceFileWith(path, tn.Line(2), sim.TraceOptions{Warn: warn})

	var readers sync.WaitGroup
	for reader := range 8 {
		readers.Add(1)
		go func() {
			defer readers.Done()
			for _, err := range trace {
				if err != nil || !isHeaderWarnedOf {
					t.Error("an arrival comes before the header's warning, or with", err)
				}
				if reader%2 == 0 {
					break
				}
			}
		}()
	}
	readers.Wait()
	if len(warnings) != 2 || !strings.HasPrefix(warnings[1], "line 2: a demand of 0 is skipped") {
		t.Errorf("got %q, want one warning of the column and one of the zeros", warnings)
	}
}

func TestWarningsDoesNotReadAgainAListThatWasReadToItsEnd(t *testing.T) {
	for _, toTheEnd := range []bool{true, false} {
		path := tn.TempFile(t, "demands.csv", "source,target,gbps\n1,2,100\n1,3,100\n")
		e := tn.Must(sim.Scenario{Topology: "nsfnet", Trace: path}.Experiment())
		for _, err := range e.Trace {
			tn.OK(t, err)
			if !toTheEnd {
				break
			}
		}
		// Only another reading can see the new column.
		tn.OK(t, os.WriteFile(path, []byte("source,target,gbps,owner\n1,2,100,x\n"), 0o600))
		wasReadAgain := strings.Contains(strings.Join(e.Warnings(), "\n"), "owner")
		tn.Equal(t, "it was read again", wasReadAgain, !toTheEnd)
	}
}

func TestATracesPathMayNameASheet(t *testing.T) {
	path := tn.TempFile(t, "plan.xlsx", tn.Workbook(
		"Sheet1", "source,target,km,capacity (Gb/s)\n0,1,80,9600", "2030", "source,target,gbps\n0,1,100", "2035", "source,target,gbps\n0,1,400\n0,9,1"))
	readRates := func(path string) (rates []float64, err error) {
		for a, err := range sim.TraceFileWith(path, tn.Line(2), sim.TraceOptions{}) {
			if err != nil {
				return rates, err
			}
			rates = append(rates, a.Request.Gbps)
		}
		return rates, nil
	}
	tn.Equal(t, "the first sheet that is not of links", tn.Must(readRates(path)), []float64{100})
	rates, err := readRates(path + "#2035")
	tn.Equal(t, "the named sheet", rates, []float64{400})
	tn.Names(t, errors.Unwrap(err), `sheet "2035", cell B3`)
}
