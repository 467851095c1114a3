package topoio_test

import (
	"testing"

	"github.com/flexgrid-go/eon/internal/linesystem"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/topology"
)

func TestAChainKeepsEachElementAsTheFileHasIt(t *testing.T) {
	f := tn.Must(readPhysical(chains([]string{
		`"type":"Fused"`,
		fiberOf(`"length":30,"loss_coef":0.25,"con_in":0,"con_out":null,"dispersion":4e-6`),
		`"type":"Edfa","type_variety":"low","operational":{"delta_p":0,"gain_target":null,"tilt_target":-1}`,
	})))
	there, back := chainOf(f.Spans[0][0]), chainOf(f.Spans[1][0])
	zero := linesystem.Given(0)
	tn.Equal(t, "elements", there.Elements, []linesystem.Element{
		{Kind: linesystem.FusedKind, Name: "e00"},
		{Kind: linesystem.FiberKind, Name: "e01", Type: "SSMF", Fiber: linesystem.Fiber{
			Km: 30, LossDBPerKm: 0.25, InputConnectorDB: zero, DispersionPsPerNmKm: linesystem.Given(4),
		}},
		{Kind: linesystem.AmplifierKind, Name: "e02", Type: "low", Settings: linesystem.Settings{DeltaPowerDB: zero, TiltDB: -1}},
	})
	tn.Equal(t, "ends", []string{there.From.Name, there.To.Name}, []string{"A", "B"})
	tn.Equal(t, "mirrored", []bool{there.Mirrored, back.Mirrored}, []bool{false, true})
	tn.Equal(t, "the way back", back.Elements, there.Elements)
}

func TestUnknownKeysOfElementsAreNamed(t *testing.T) {
	way := []string{fiberOf(`"length":30,"con_inn":1`)}
	tn.Equal(t, "warnings", tn.Must(readPhysical(chains(way, way))).Warnings,
		[]string{`the key "con_inn" is not known, and is ignored: "e00", "e10"`})
}

func TestNodesKnowTheirTransceivers(t *testing.T) {
	f := tn.Must(readPhysical(`{"elements": [{"uid": "A", "type": "Roadm"}, {"uid": "B", "type": "Roadm"},
			{"uid": "f", "type": "Fiber", "params": {"length": 9}},
			{"uid": "both ways", "type": "Transceiver"}, {"uid": "sender", "type": "Transceiver"}],
		"connections": [{"from_node": "A", "to_node": "f"}, {"from_node": "f", "to_node": "B"},
			{"from_node": "A", "to_node": "both ways"}, {"from_node": "both ways", "to_node": "A"},
			{"from_node": "sender", "to_node": "A"}]}`))
	tn.Equal(t, "A", f.Topology.Node(0).TransceiverNames, "both ways|sender")
	tn.Equal(t, "B", f.Topology.Node(1).TransceiverNames, "")
}

func TestAFiberKnowsItsElementsAndTheirSites(t *testing.T) {
	f := tn.Must(readPhysical(`{"elements": [{"uid": "A", "type": "Roadm"}, {"uid": "B", "type": "Roadm"},
			{"uid": "there", "type": "Fiber", "params": {"length": 9}}, {"uid": "back", "type": "Fiber", "params": {"length": 9}},
			{"uid": "amp", "type": "Edfa", "metadata": {"location": {"city": "Hut"}}}],
		"connections": [{"from_node": "A", "to_node": "there"}, {"from_node": "there", "to_node": "amp"}, {"from_node": "amp", "to_node": "B"},
			{"from_node": "B", "to_node": "back"}, {"from_node": "back", "to_node": "A"}]}`))
	fiber := f.Topology.Fibers()[0]
	tn.Equal(t, "names", []string{fiber.ElementsFromA, fiber.ElementsFromB}, []string{"there|amp|Hut", "back"})
}

func chainOf(s topology.Span) *linesystem.Chain { return (*linesystem.SealedChain)(s.Chain).Content() }
