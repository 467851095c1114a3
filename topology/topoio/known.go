package topoio

import (
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// This file lists all that the readers leave out without a warning: what a known format is known to
// carry for drawing, for description or for its own tool's bookkeeping. A key that only numbers or
// names a link, such as id, name or NetworkX's key, needs no entry.

// linkFormat is what one file format is known to put among the attributes of a link.
type linkFormat struct {
	// hasEndKeys is set if the link's two nodes are among its attributes.
	hasEndKeys bool
	// known are the keys that need no warning if they are not used.
	known keyList
	// misleading are keys that would pass for a length, and are none in this format. They need no
	// warning either, and are used only if the user says so.
	misleading keyList
}

// keyList is keys or headings, with blanks between them.
type keyList string

// has ignores letter case and punctuation.
func (l keyList) has(key string) bool {
	folded := vocabulary.Fold(key)
	return slices.ContainsFunc(strings.Fields(string(l)), func(entry string) bool { return vocabulary.Fold(entry) == folded })
}

// The keys of tools that write more than one format.
const (
	topologyZooKeys keyList = " LinkLabel LinkNote LinkType LinkSpeed LinkSpeedRaw LinkSpeedUnits"
	yEdKeys         keyList = " label graphics LabelGraphics edgeAnchor description url"
	gephiKeys       keyList = " label EdgeLabel color r g b"
	topoHubKeys     keyList = " type ecmp_fwd ecmp_bwd"
	graphvizKeys    keyList = " label xlabel headlabel taillabel tooltip comment URL href class color fillcolor style penwidth" +
		" fontcolor fontname fontsize labelfontcolor labelfontname labelfontsize labelangle labeldistance decorate" +
		" dir arrowhead arrowtail arrowsize headport tailport lhead ltail constraint minlen pos lp xlp head_lp tail_lp"
)

var (
	// Flex Net Sim's number_of_modes repeats the shape of its slots, which has a warning of its own.
	// The names along a link are read by readPassed.
	nodeLinkFormat = &linkFormat{hasEndKeys: true, known: "label color number_of_modes passed_from_source passed_from_target"}
	topoHubFormat  = &linkFormat{hasEndKeys: true, known: topoHubKeys + topologyZooKeys}
	gmlFormat      = &linkFormat{hasEndKeys: true, known: "comment" + topologyZooKeys + yEdKeys + gephiKeys}
	graphMLFormat  = &linkFormat{known: topologyZooKeys + yEdKeys + gephiKeys}
	networkXFormat = &linkFormat{known: "label color"}

	cytoscapeFormat = &linkFormat{
		hasEndKeys: true,
		known:      "label SUID shared_name interaction shared_interaction selected group classes",
	}

	// Graphviz's len is in inches on the page. Its weight is for the layout too, if a label gives
	// the length.
	dotFormat        = &linkFormat{known: graphvizKeys, misleading: "len"}
	labeledDOTFormat = &linkFormat{known: graphvizKeys, misleading: "len weight"}

	// The reader of SNetS uses size and spectrum in a way of its own.
	snetsFormat       = &linkFormat{hasEndKeys: true, known: "size spectrum"}
	flexGridSimFormat = &linkFormat{hasEndKeys: true, known: "weight delay bandwidth"}
	sndlibFormat      = &linkFormat{hasEndKeys: true, known: "routingCost setupCost preInstalledModule additionalModules"}

	// Net2Plan writes a capacity for every link. Its unit is of the user's choice, so it gives no slots.
	net2PlanFormat = &linkFormat{
		hasEndKeys: true,
		known: "description tag capacity linkCapacityInErlangs propagationSpeedInKmPerSecond bidirectionalPairId" +
			" monitoredOrForecastedTraffics trafficPredictor",
	}
)

// The columns that say where a node is in words, in the sheets of GNPy and of TopologyBench.
const (
	gnpyNodeColumns          keyList = "State Country Region"
	topologyBenchNodeColumns keyList = "Country"
)
