package gn_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/spectrum/gn"
	"github.com/flexgrid-go/eon/spectrum/gn/lineio"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func sample(name string) string { return filepath.Join("testdata", "lines", name) }

func sampleLine(t *testing.T) gn.Line { return readLineFile(t, sample("by-power.json")).Line }

// oneLink reads a GNPy network that has the elements between the ROADMs A and B.
func oneLink(elements ...string) topoio.File {
	all := []string{`{"uid":"A","type":"Roadm"}`, `{"uid":"B","type":"Roadm"}`}
	var connections []string
	last := "A"
	for i, element := range elements {
		uid := fmt.Sprint("e", i)
		all = append(all, fmt.Sprintf(`{"uid":%q,%s}`, uid, element))
		connections = append(connections, fmt.Sprintf(`{"from_node":%q,"to_node":%q}`, last, uid))
		last = uid
	}
	connections = append(connections, fmt.Sprintf(`{"from_node":%q,"to_node":"B"}`, last))
	text := `{"elements":[` + strings.Join(all, ",") + `],"connections":[` + strings.Join(connections, ",") + `]}`
	return tn.Must(topoio.Read(strings.NewReader(text), topoio.Options{}))
}

func fiber(params string) string { return `"type":"Fiber","params":{` + params + `}` }

// configure returns a config that a network has accepted, and the warnings.
func configure(t *testing.T, l gn.Line, f topoio.File, c spectrum.Config) (spectrum.Config, []string) {
	t.Helper()
	c, warnings, err := l.Configure(f.Topology, c, f.Spans)
	tn.OK(t, err)
	tn.Must(spectrum.NewNetwork(f.Topology, c))
	return c, warnings
}

func noiseOf(t *testing.T, l gn.Line, f topoio.File) []spectrum.LinkNoise {
	t.Helper()
	c, _ := configure(t, l, f, spectrum.Config{})
	return c.Noise
}

func wideRate() spectrum.LineRate {
	return spectrum.LineRate{Name: "wide", Gbps: 400, Slots: 6, GBd: 64, Transmitter: spectrum.Transmitter{OSNRdB: 34}}
}

func TestALinkWithNoChainIsDesignedAsItsFibersWouldBe(t *testing.T) {
	l := sampleLine(t)
	f := oneLink(fiber(`"length":400`))
	want := noiseOf(t, l, f)
	tn.Equal(t, "the mirrored direction", want[1].SNRdB, want[0].SNRdB)
	f.Spans = nil
	tn.Equal(t, "no spans", noiseOf(t, l, f), want)
	f.Spans = [][]topology.Span{make([]topology.Span, 4), {{Km: 400}}}
	tn.Equal(t, "spans written by hand", noiseOf(t, l, f), want)
}

func TestSpansThatAProgramChangesCountInPlaceOfTheChain(t *testing.T) {
	l := sampleLine(t)
	f := oneLink(fiber(`"length":80,"loss_coef":0.2`))
	f.Spans[0][0].LossDBPerKm = 0.3
	tn.Equal(t, "SNR", noiseOf(t, l, f)[0], noiseOf(t, l, oneLink(fiber(`"length":80,"loss_coef":0.3`)))[0])
}

func TestTheFieldsOfALineWithEquipmentKeepTheirEffect(t *testing.T) {
	f := oneLink(fiber(`"length":130`), fiber(`"length":20`))
	before, _ := configure(t, sampleLine(t), f, spectrum.Config{})
	for name, change := range map[string]func(*gn.Line){
		"power":       func(l *gn.Line) { l.PowerDBm-- },
		"symbol rate": func(l *gn.Line) { l.GBd-- },
		"spacing":     func(l *gn.Line) { l.SpacingGHz++ },
		"padding":     func(l *gn.Line) { l.MinSpanLossDB++ },
		"input":       func(l *gn.Line) { l.InputLossDB++ },
		"output":      func(l *gn.Line) { l.OutputLossDB++ },
		"aging":       func(l *gn.Line) { l.AgingLossDB++ },
		"cut":         func(l *gn.Line) { l.CutAboveKm = 100 },
		"fiber":       func(l *gn.Line) { l.Fiber.GammaPerWKm++ },
		"transmitter": func(l *gn.Line) { l.TransmitterOSNRdB-- },
		"add, drop":   func(l *gn.Line) { l.AddDropOSNRdB-- },
		"margin":      func(l *gn.Line) { l.MarginDB++ },
	} {
		l := sampleLine(t)
		change(&l)
		after, _ := configure(t, l, f, spectrum.Config{})
		if after.Noise[0] == before.Noise[0] && after.TerminalSNRdB == before.TerminalSNRdB && after.MarginDB == before.MarginDB {
			t.Errorf("%s has no effect", name)
		}
	}
}

func TestALineWithoutEquipmentIgnoresChainsAndClasses(t *testing.T) {
	f := tn.Must(topoio.ReadFile(sample("rules.json"), topoio.Options{}))
	rate := wideRate()
	rate.Penalties = &spectrum.Penalties{PDL: []spectrum.Penalty{{At: 1, DB: 1}}}
	got, warnings := configure(t, gn.DefaultLine(), f, spectrum.Config{LineRates: []spectrum.LineRate{rate}})
	for _, spans := range f.Spans {
		for i := range spans {
			spans[i].Chain = nil
		}
	}
	want, _ := configure(t, gn.DefaultLine(), f, spectrum.Config{})
	want.LineRates = []spectrum.LineRate{rate}
	tn.Equal(t, "config", got, want)
	tn.Equal(t, "warnings", warnings[len(warnings)-2:], []string{
		`penalties for dispersion, PMD and PDL are not modeled without GNPy's equipment as the line, so a margin may be too good: "wide"`,
		`a transmitter's own OSNR is not modeled without GNPy's equipment as the line, so the SNR may be too good: "wide"`,
	})
}

func TestALimitOfDispersionGetsTheLinksDispersion(t *testing.T) {
	formats := []spectrum.Format{{Name: "QPSK", GbpsPerSlot: 25, MaxDispersionPsPerNm: 2000}}
	l := gn.DefaultLine()
	l.Fiber.DispersionPsPerNmKm = -4
	c, _ := configure(t, l, oneLink(fiber(`"length":200`)), spectrum.Config{Formats: formats})
	tn.Equal(t, "impairments", c.LinkImpairments, []spectrum.LinkImpairments{{DispersionPsPerNm: 800}, {Link: 1, DispersionPsPerNm: 800}})
}

func TestFiguresThatTheConfigHasAreKept(t *testing.T) {
	l, f := sampleLine(t), oneLink(fiber(`"length":80`))
	given := spectrum.Config{
		LineRates:       []spectrum.LineRate{wideRate()},
		Noise:           []spectrum.LinkNoise{{Link: 1, SNRdB: 17}},
		LinkImpairments: []spectrum.LinkImpairments{{Link: 1, PMDPs: 9}},
		NodeImpairments: []spectrum.NodeImpairments{{Node: 0, PDLdB: 2}, {Node: 1}},
		TerminalSNRdB:   25,
		MarginDB:        3,
	}
	got, _ := configure(t, l, f, given)
	tn.Equal(t, "all given", got, given)

	given = spectrum.Config{LineRates: []spectrum.LineRate{wideRate()}, Noise: []spectrum.LinkNoise{{Link: 1, SNRdB: 17, GBd: 64, Slots: 6}}}
	got, _ = configure(t, l, f, given)
	tn.Equal(t, "the caller's line rates", given.LineRates[0], wideRate())
	tn.Equal(t, "a class's measurement, for the reverse link", got.Noise[1], spectrum.LinkNoise{SNRdB: 17, GBd: 64, Slots: 6})
	again, _ := configure(t, l, f, got)
	tn.Equal(t, "configured twice", again, got)
}

func TestAMultibandLineGivesTheConfigItsBands(t *testing.T) {
	l, f := sampleLine(t), tn.Must(topoio.ReadFile(sample("bands.json"), topoio.Options{}))
	c, _ := configure(t, l, f, spectrum.Config{})
	tn.Equal(t, "bands", c.Bands, []spectrum.NamedBand{
		{Name: "C", StartMHz: 191_400_000, Slots: 320}, {Name: "L", StartMHz: 186_600_000, Slots: 288},
	})
	n := tn.Must(spectrum.NewNetwork(f.Topology, c))
	tn.Equal(t, "L on the link that amplifies it, and on the other", []bool{n.IsFree(0, 0, 320), n.IsFree(2, 0, 320)}, []bool{true, false})

	own, _ := configure(t, l, f, spectrum.Config{Slots: 100})
	tn.Equal(t, "bands of a config with its own slots", own.Bands, nil)
	tn.Equal(t, "its noise", own.Noise[0].SNRdB, c.Noise[0].SNRdB)

	named, warnings := configure(t, l, f, spectrum.Config{Bands: []spectrum.NamedBand{{Name: "L", Slots: 200}}})
	tn.Equal(t, "a link that lacks the band", named.Noise[2], spectrum.LinkNoise{Link: 2, Band: "L"})
	tn.Equal(t, "its warning", strings.Contains(warnings[0], "no amplifiers for the L band"), true)
}

func TestABandThatNoLinkAmplifiesGetsThePlainModel(t *testing.T) {
	l, f := sampleLine(t), oneLink(fiber(`"length":80`))
	c := spectrum.Config{Bands: []spectrum.NamedBand{{Name: "C", Slots: 320}, {Name: "L", Slots: 320}}}
	got, warnings := configure(t, l, f, c)
	l.Equipment = nil
	want, _ := configure(t, l, f, c)
	tn.Equal(t, "noise", got.Noise, want.Noise)
	tn.Equal(t, "warning", strings.Contains(warnings[0], "no link has amplifiers"), true)
}

func TestOnlyWhatALinkUsesIsWarnedOf(t *testing.T) {
	// From a reader that is no file, the second file of the type "fitted" is not found.
	text := string(tn.Must(os.ReadFile(sample("by-power.json"))))
	line := tn.Must(lineio.Read(strings.NewReader(text)))
	tn.Equal(t, "the reader's warnings", line.Warnings, nil)
	plain := fiber(`"length":20`)
	_, warnings := configure(t, line.Line, oneLink(plain), spectrum.Config{})
	tn.Equal(t, "a plain link", warnings, nil)

	for element, cause := range map[string]string{
		`"type":"Edfa","type_variety":"fitted"`:                                         `no file "fitted.json"`,
		`"type":"Edfa","type_variety":"other"`:                                          `lacks the amplifier type "other"`,
		`"type":"Edfa","variety_list":["medium L"]`:                                     "no permitted type",
		`"type":"Edfa","operational":{"tilt_target":1}`:                                 "tilt is not modeled, so the SNR may be too good",
		`"type":"Edfa","operational":{"in_voa":1}`:                                      "in_voa",
		`"type":"Fiber","type_variety":"other","params":{"length":9}`:                   `lacks the fiber type "other"`,
		fiber(`"length":9,"dispersion":0`):                                              "dispersion of zero",
		fiber(`"length":9,"gamma":0.002`):                                               "gamma is ignored",
		fiber(`"length":9,"loss_coef":{"value":[0.2,0.3],"frequency":[190e12,196e12]}`): "varies with frequency",
	} {
		_, warnings := configure(t, line.Line, oneLink(element, plain), spectrum.Config{})
		if len(warnings) != 1 || !strings.Contains(warnings[0], cause) || !strings.HasSuffix(warnings[0], `"e0"`) {
			t.Errorf("%s: got the warnings %q, want one of e0 with %q", element, warnings, cause)
		}
	}
}

func TestAROADMThatIsReachedTooWeaklyIsWarnedOf(t *testing.T) {
	passive := oneLink(`"type":"Fused"`, fiber(`"length":30`), `"type":"Fused"`)
	_, warnings := configure(t, sampleLine(t), passive, spectrum.Config{})
	tn.Equal(t, "with no link beyond it", warnings, nil)

	passive.Topology = tn.Graph([3]int{0, 1, 30}, [3]int{1, 2, 80})
	_, warnings = configure(t, sampleLine(t), passive, spectrum.Config{})
	if len(warnings) != 1 || !strings.Contains(warnings[0], "below its target power") {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestEquipmentWithNoAmplifiersUsesTheLinesNoiseFigure(t *testing.T) {
	l := tn.Must(lineio.Read(strings.NewReader(`{"SI": [{"f_min": 191.3e12, "f_max": 195.3e12}]}`))).Line
	l.NoiseFigureDB = 4
	f := oneLink(fiber(`"length":80`))
	got := noiseOf(t, l, f)[0].SNRdB
	l.Equipment = nil
	if want := noiseOf(t, l, f)[0].SNRdB; math.Abs(got-want) > 0.01 {
		t.Errorf("the SNR is %g dB, and %g dB without equipment", got, want)
	}
}

func TestLiveGSNRFollowsTheDesignedLine(t *testing.T) {
	l, f := sampleLine(t), tn.Must(topoio.ReadFile(sample("rules.json"), topoio.Options{}))
	rate := wideRate()
	rate.Transmitter.LowTHz, rate.Transmitter.HighTHz = 191.4, 195.9
	// The slots hold the 60 channels that fill the transmitter's range.
	const channels = 60
	c, _ := configure(t, l, f, spectrum.Config{
		Directions: spectrum.Separate, LineRates: []spectrum.LineRate{rate}, StartMHz: 191_437_500, Slots: channels * rate.Slots,
	})
	for _, name := range []string{"openroadm", "by spacing", "own settings", "saturated"} {
		n := tn.Must(spectrum.NewNetwork(f.Topology, c))
		from, to := tn.Must(f.Topology.NodeByName(name+" A")), tn.Must(f.Topology.NodeByName(name+" B"))
		var lp spectrum.Lightpath
		for start := 0; start < c.Slots; start += rate.Slots {
			lp = tn.Must(n.Apply(spectrum.Request{Source: from, Target: to, Gbps: rate.Gbps}, spectrum.Assignment{
				Path: tn.Through(f.Topology, from, to), Cores: spectrum.Core(0), Block: spectrum.Block{Start: start, End: start + rate.Slots},
			}))
		}
		worst := math.Inf(1)
		for _, db := range tn.Must(l.LiveGSNRdB(n.View, f.Spans)) {
			worst = min(worst, db)
		}
		if want := n.Quality(lp).SNRdB; math.Abs(worst-want) > 1e-3 {
			t.Errorf("%s: the worst live GSNR at full load is %g dB, and the table has %g dB", name, worst, want)
		}
	}
}

func TestAbsurdInputIsRefusedOrUnusable(t *testing.T) {
	l, f := sampleLine(t), oneLink(fiber(`"length":80`))
	_, _, err := l.Configure(f.Topology, spectrum.Config{}, [][]topology.Span{{{Km: 1e300}}})
	tn.Names(t, err, "spans")
	_, _, err = l.Configure(f.Topology, spectrum.Config{}, [][]topology.Span{{{Km: math.NaN()}}})
	tn.Names(t, err, "length")
	_, _, err = l.Configure(nil, spectrum.Config{}, nil)
	tn.Names(t, err, "topology")
	_, _, err = l.Configure(f.Topology, spectrum.Config{LineRates: []spectrum.LineRate{{Name: "odd", GBd: math.NaN()}}}, nil)
	tn.Names(t, err, "symbol rate")

	c, warnings := configure(t, l, oneLink(fiber(`"length":130,"loss_coef":10`), fiber(`"length":1300,"loss_coef":10`)), spectrum.Config{})
	tn.Equal(t, "a loss of thousands of dB", c.Noise[0].SNRdB, 0)
	tn.Equal(t, "its warning", strings.Contains(warnings[0], "more noise than there is signal"), true)

	l.Equipment = &gn.Equipment{}
	_, _, err = l.Configure(f.Topology, spectrum.Config{}, nil)
	tn.Names(t, err, "Equipment is empty")
}
