package sim_test

import (
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestNoBuiltInScenarioHasAWarning(t *testing.T) {
	for _, name := range sim.ScenarioNames() {
		wantWarning(t, name, tn.Must(tn.Must(sim.NamedScenario(name)).Experiment()).Warnings(), "")
	}
}

// warningsOfSettings returns a scenario's warnings, without those from reading its topology.
func warningsOfSettings(s sim.Scenario) []string {
	return slices.DeleteFunc(tn.Must(s.Experiment()).Warnings(), func(w string) bool { return strings.HasPrefix(w, s.Topology+": ") })
}

// Each case gives a setting that is idle, and then the input that makes it count.
func TestAnIdleSettingIsWarnedOfUntilItCounts(t *testing.T) {
	ducts := tn.TempFile(t, "ducts.csv", "source,target,km,srlg\na,b,10,x\nb,c,10,x\na,c,10,\n")
	noLengths := tn.TempFile(t, "bare.csv", "source,target\na,b\n")
	located := tn.TempFile(t, "located.json", `{"nodes": [{"id": "a", "lon": 0, "lat": 0}, {"id": "b"}, {"id": "c", "lon": 2, "lat": 0}],
		"links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]}`)
	twoBands := []spectrum.NamedBand{{Name: "L", Slots: 40}, {Name: "C", Slots: 40}}
	withThreshold := []spectrum.Format{{Name: "QPSK", GbpsPerSlot: 25, MinSNRdB: 9}}
	withCrosstalk := spectrum.Config{Crosstalk: spectrum.Precise, CouplingPerKm: 1e-6}

	type scenario = *sim.Scenario
	for warning, c := range map[string]struct{ set, use func(scenario) }{
		"no risk groups, so it is link protection: if a column of the topology's file has the groups, name it with -column risk=HEADING": {
			func(s scenario) { s.Protection = spectrum.RiskDisjoint }, func(s scenario) { s.Topology = ducts }},
		"-skip-junctions": {
			func(s scenario) { s.SkipJunctions = true }, func(s scenario) { s.Topology = located }},
		"-route-factor": {
			func(s scenario) { s.Topology, s.RouteFactor = ducts, 1 }, func(s scenario) { s.Topology = located }},
		"-default-km": {
			func(s scenario) { s.Topology, s.DefaultKm = located, 80 }, func(s scenario) { s.Topology = noLengths }},
		"regenerator_share": {
			func(s scenario) { s.RegeneratorShare = 0.01 }, func(s scenario) { s.RegeneratorShare = 0.1 }},
		"-line": {
			func(s scenario) { s.Line = "default" }, func(s scenario) { s.Config.Formats = withThreshold }},
		"margin_db": {
			func(s scenario) { s.Config.MarginDB = 2 }, func(s scenario) { s.Config.Formats = withThreshold }},
		"-band-order": {
			func(s scenario) { s.Config = spectrum.Config{Bands: twoBands[1:], BandOrder: []string{"C"}} },
			func(s scenario) { s.Config.Bands = twoBands }},
		"-fill-bands": {
			func(s scenario) { s.Config.FillBands = true }, func(s scenario) { s.Config.Bands = twoBands }},
		"only one core": {
			func(s scenario) { s.Config = withCrosstalk }, func(s scenario) { s.Config.Cores = 7 }},
		"no two cores are adjacent": {
			func(s scenario) {
				s.Config = withCrosstalk
				s.Config.Cores, s.Config.CoreLayout = 2, [][]int{{}, {}}
			},
			func(s scenario) { s.Config.CoreLayout = [][]int{{1}, {0}} }},
		"every request is in slots": {
			func(s scenario) {
				s.Config = withCrosstalk
				s.Config.Cores, s.Traffic = 7, sim.Traffic{MinSlots: 1, MaxSlots: 4}
			},
			func(s scenario) { s.Traffic = sim.Traffic{Demands: []sim.Demand{{Slots: 1}, {Gbps: 100}}} }},
		"crosstalk_as_noise": {
			func(s scenario) { s.Config.CrosstalkAsNoise = true },
			func(s scenario) { s.Config.Cores, s.Config.Crosstalk = 7, spectrum.Precise }},
		"off the fixed grid": {
			func(s scenario) { s.Config = spectrum.Config{StartStep: 4, WidthStep: 4} }, func(s scenario) { s.Config.StartMHz = 191_325_000 }},
		"-max-moves": {
			func(s scenario) { s.MaxMoves = 2 }, func(s scenario) { s.Strategies = []string{"ksp-ff", "KSP-FF+Reroute"} }},
		"-max-delay": {
			func(s scenario) { s.MaxDelaySlots = 2 }, func(s scenario) { s.Strategies = []string{"ksp-ff+pushpull-wm"} }},
		"-max-reps": {
			func(s scenario) { s.MaxReplications = 20 }, func(s scenario) { s.Precision = 0.1 }},
	} {
		s := sim.Scenario{Topology: "nsfnet", Traffic: sim.Traffic{MinGbps: 25, MaxGbps: 100}}
		c.set(&s)
		wantWarning(t, "while idle", warningsOfSettings(s), warning)
		c.use(&s)
		wantWarning(t, "once it counts, "+warning, warningsOfSettings(s), "")
	}
}

func TestAnIdleColumnIsWarnedOfOnceTheTraceIsRead(t *testing.T) {
	const risky = "source,target,gbps,protection\na,b,100,link\na,c,100,risk\n"
	const split = "source,target,gbps,max_carriers\na,b,100,2\n"
	warnings := func(riskGroup, trace string, config spectrum.Config) []string {
		e := tn.Must(sim.Scenario{
			Topology: tn.TempFile(t, "net.csv", "source,target,km,srlg\na,b,10,"+riskGroup+"\nb,c,10,\na,c,10,\n"),
			Trace:    tn.TempFile(t, "demands.csv", trace),
			Config:   config,
		}.Experiment())
		run(t, e)
		return e.Warnings()
	}
	wantWarning(t, "with no duct", warnings("", risky, spectrum.Config{}), "the trace asks for risk protection, but the topology has no risk groups")
	wantWarning(t, "with a duct", warnings("x", risky, spectrum.Config{}), "")
	wantWarning(t, "with formats", warnings("", split, spectrum.Config{}), "max_carriers has no effect")
	lineRates := spectrum.Config{LineRates: []spectrum.LineRate{{Name: "50G", Gbps: 50, Slots: 3}}}
	wantWarning(t, "with line rates", warnings("", split, lineRates), "")
}

func TestTheWarningsOfEveryFileComeBeforeTheRun(t *testing.T) {
	s := sim.Scenario{
		Topology: tn.TempFile(t, "net.csv", "source,target,km,Owner\na,b,10,x\n"),
		Matrix:   tn.TempFile(t, "matrix.csv", "source,target,weight,Year\na,b,1,2026\n"),
		Trace:    tn.TempFile(t, "demands.csv", "source,target,gbps,Customer\na,b,100,x\na,b,0,y\n"),
	}
	warnings := tn.Must(s.Experiment()).Warnings()
	for _, want := range []string{`net.csv: the column "Owner"`, `matrix.csv: the column "Year"`, `demands.csv: the column "Customer"`, "demands.csv: line 3"} {
		if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, want) }) {
			t.Errorf("no warning has %s: %q", want, warnings)
		}
	}
}
