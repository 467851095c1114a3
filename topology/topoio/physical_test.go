package topoio_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
	"github.com/flexgrid-go/eon/topology/topoio"
)

func readPhysical(text string) (topoio.File, error) {
	return topoio.Read(strings.NewReader(text), topoio.Options{DefaultKm: 5})
}

// chains makes a GNPy network of a chain from ROADM A to B, and perhaps one back.
func chains(ways ...[]string) string {
	elements, connections := []string{`{"uid":"A","type":"Roadm"}`, `{"uid":"B","type":"Roadm"}`}, []string{}
	connect := func(from, to string) {
		connections = append(connections, fmt.Sprintf(`{"from_node":%q,"to_node":%q}`, from, to))
	}
	for way, chain := range ways {
		last := "AB"[way : way+1]
		for i, element := range chain {
			uid := fmt.Sprintf("e%d%d", way, i)
			elements = append(elements, fmt.Sprintf(`{"uid":%q,%s}`, uid, element))
			connect(last, uid)
			last = uid
		}
		connect(last, "BA"[way:way+1])
	}
	return `{"elements":[` + strings.Join(elements, ",\n") + `],"connections":[` + strings.Join(connections, ",") + `]}`
}

func fiberOf(params string) string {
	return `"type":"Fiber","type_variety":"SSMF","params":{` + params + `}`
}

// plainSpans returns the spans of a network without their chains.
func plainSpans(text string) [][]topology.Span {
	all := tn.Must(readPhysical(text)).Spans
	for _, spans := range all {
		for i := range spans {
			spans[i].Chain = nil
		}
	}
	return all
}

func TestSpansOfGNPy(t *testing.T) {
	span := func(km, perKm, in, out float64) topology.Span {
		return topology.Span{Km: km, LossDBPerKm: perKm, InputLossDB: in, OutputLossDB: out, FiberType: "SSMF"}
	}
	there := []string{
		`"type":"Fused","params":{"loss":0.25}`, fiberOf(`"length":30,"loss_coef":0.25,"con_in":0.5,"att_in":2,"con_out":null`),
		`"type":"Fused"`, `"type":"Fiber","type_variety":"NZDF","params":{"length":10,"loss_coef":0.5,"con_out":0.5}`, `"type":"Edfa"`,
		fiberOf(`"length":400000,"length_units":"m"`), fiberOf(`"length":"9","lumped_losses":[{"position":2,"loss":"3"}]`),
	}
	want := []topology.Span{span(40, 0.3125, 2.75, 1.5), span(400, 0, 0, 0), span(9, 0, 0, 3)}
	back := []topology.Span{span(9, 0, 3, 0), span(400, 0, 0, 0), span(40, 0.3125, 1.5, 2.75)}
	tn.Equal(t, "one way", plainSpans(chains(there)), [][]topology.Span{want, back})
	tn.Equal(t, "no length there", plainSpans(chains([]string{fiberOf("")}, there)), [][]topology.Span{back, want})
	tn.Equal(t, "own", plainSpans(chains(there, []string{fiberOf(`"length":449`)})), [][]topology.Span{want, {span(449, 0, 0, 0)}})
	tn.Equal(t, "no length", len(tn.Must(readPhysical(chains([]string{fiberOf("")}))).Spans), 0)

	raman := []string{`"type":"gnpy-network-topology:RamanFiber","params":{"length":80}`}
	tn.Equal(t, "Raman", tn.Must(readPhysical(chains(raman, raman))).Warnings, []string{`the pumps of a RamanFiber are not modeled, so it counts as a plain fiber: "e00", "e10"`})
}

func TestLossByFrequencyIsReadAt1550nm(t *testing.T) {
	for params, want := range map[string]float64{
		`"loss_coef":{"value":[0.3,0.2],"frequency":[196e12,186e12]}`:                                                               0.27414,
		`"loss_coef":{"value":[0.3,0.2],"frequency":[186e12,190e12]}`:                                                               0.2,
		`"loss_coef":{"value":[0.3],"frequency":[196e12]}`:                                                                          0.3,
		`"loss_coef":{"value":0.3,"frequency":196e12}`:                                                                              0.3,
		`"loss_coef_per_frequency":[{"frequency":"186e12","loss_coef_value":"0.2"},{"frequency":"196e12","loss_coef_value":"0.3"}]`: 0.27414,
	} {
		if got := tn.Must(readPhysical(chains([]string{fiberOf(`"length":80,` + params)}))).Spans[0][0].LossDBPerKm; math.Abs(got-want) > 1e-5 {
			t.Errorf("%s: got %g, want %g", params, got, want)
		}
	}
}

// twoWays makes a Flex Net Sim network of one fiber.
func twoWays(there, back string) string {
	return `{"nodes":[{"id":0},{"id":1}],"links":[{"src":0,"dst":1,"length":9,"slots":` + there + "},\n" + `{"src":1,"dst":0,"length":9,"slots":` + back + `}]}`
}

func TestBandsOfFlexNetSim(t *testing.T) {
	for text, want := range map[string]string{
		twoWays(`{"L":9,"C":8}`, `{"c":8,"L":7}`):                     "[L C] [[[9] [7]] [[8] [8]]] 15 1 []",
		twoWays(`{"C":8,"L":0,"S":0}`, `{"L":9}`):                     "[C L] [[[8] []] [[] [9]]] 17 1 []",
		twoWays(`{"C":[[8],[8]],"L":[4,4]}`, `{"C":[8,8],"L":[4,4]}`): "[C L] [[[8 8] [8 8]] [[4 4] [4 4]]] 12 2 []",
		twoWays(`{"L":9,"C":8}`, `6`):                                 "[L C] [[[9] []] [[8] [6]]] 15 1 []",
		twoWays(`{"L":9}`, `{"L":7}`):                                 "[L] [[[9] [7]]] 7 1 [[9] [7]]",
		twoWays(`{"C":[[9],[9]]}`, `9`):                               "[C] [[[9] [9]]] 9 1 []",
		twoWays(`9`, `9`):                                             "[] [] 9 1 []",
	} {
		f := tn.Must(readPhysical(text))
		tn.Equal(t, text, fmt.Sprint(f.Bands, f.BandSlots, f.Slots, f.Cores, f.LinkSlots), want)
	}
}

func TestSNROfLinks(t *testing.T) {
	type figures = map[topology.LinkID]float64
	for variant, text := range tn.Spreadsheets("source,target,km,GSNR (dB)\nx,y,10,21.5\ny,x,10,20\nz,y,10,\ny,z,10,19\n") {
		tn.Equal(t, variant, tn.Must(readPhysical(text)).SNRdB, figures{0: 21.5, 1: 20, 3: 19})
	}
	for text, want := range map[string]figures{
		"source,target,km,snr_db\nx,y,10,21.5 dB\ny,z,10,0\n":                                                       {0: 21.5, 2: 0},
		"source,target,km,osnr_db\nx,y,10,30\n":                                                                     nil,
		"x y {'km': 10, 'snr': 30, 'gsnr': 21.5}\n":                                                                 {0: 21.5},
		`graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 km 10 SNR_dB 21.5 ] ]`:                        {0: 21.5},
		`{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b","km":10,"snr_db":null,"osnr_db":9}]}`: nil,
	} {
		tn.Equal(t, text, tn.Must(readPhysical(text)).SNRdB, want)
	}
	joined := tn.Must(readPhysical("Node A,Node Z,km,snr\nx,y,10,20\ny,z,10,20\nCity,Latitude,Longitude,Type\nx,1,1,ROADM\ny,1,2,ILA\nz,1,3,ROADM\n"))
	tn.Equal(t, "joined", fmt.Sprintf("%.2f", joined.SNRdB[0]), "16.99")
}

func TestBadPhysicalFigures(t *testing.T) {
	fiber := func(params string) string { return chains([]string{fiberOf(`"length":80,` + params)}) }
	for text, cause := range map[string]string{
		fiber(`"loss_coef":-0.2`): `line 3: element "e00" has a negative loss_coef`,
		fiber(`"con_in":"low"`):   `line 3: con_in "low"`,
		fiber(`"loss_coef":{"value":[0.2,0.3],"frequency":[193e12]}`):           "a value for each frequency",
		twoWays(`9`, `{"C":8,"L":-1}`):                                          `line 2: slots "-1"`,
		twoWays(`9`, `{"C":8,"c":8}`):                                           `line 2: the link has band "c" twice`,
		twoWays(`9`, `{"S":8,"L":8}`):                                           "line 1: the link's slots name no band",
		twoWays(`9`, `{"a":1,"b":1,"c":1,"d":1,"e":1,"f":1,"g":1,"h":1,"i":1}`): "bands exceed the limit",
		twoWays(`9`, `9,"gsnr":"good"`):                                         `line 2: gsnr "good"`,
		twoWays(`9`, `9,"gsnr":[20,21]`):                                        `line 2: "gsnr" is not one number`,
		"source,target,km,snr\nx,y,10,high\n":                                   `line 2: snr "high"`,
		"source,target,km,snr\nx,y,10,-3\n":                                     "line 2: the SNR, -3 dB, is negative",
		"source,target,km,snr (linear)\nx,y,10,100\n":                           "unknown unit",
	} {
		_, err := readPhysical(text)
		tn.Names(t, err, cause)
	}
}
