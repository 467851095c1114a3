package vocabulary

// The meanings of a link's columns and attributes, apart from its ends.
var (
	LinkLength = define(definition{
		name:     "length",
		quantity: Length,
		terms: "km, length, computed length, link length, fiber length, distance, dist, " +
			"distancia, distanza, comprimento, longitud, longueur, lunghezza, lange, laenge, entfernung, len",
		vagueTerms: "weight",
		qualifiers: "link edge fiber cable route total computed physical",
		byUnit:     true,
	})
	// LengthUnit is an attribute that names the unit of the length beside it, as GNPy's length_units does.
	LengthUnit = define(definition{name: "length_unit", terms: "length unit, unit"})

	Risk = define(definition{
		name:       "risk",
		terms:      "srlg, srg, risk group, shared risk, risk id, duct, conduit",
		vagueTerms: "risk", // It may be a rating, such as high or low.
		optional:   true,
		qualifiers: "shared link group id name",
	})
	// LinkSNR is in the signal's bandwidth. So an OSNR, which is in 0.1 nm, is not one.
	LinkSNR = define(definition{
		name:       "snr",
		quantity:   Decibels,
		terms:      "gsnr, snr",
		qualifiers: "link measured",
	})
	// LinkSlots is how many slots a core has. Unlike for [Slots], a "slot width" is not one: on a
	// link, that is the grid's spacing in GHz.
	LinkSlots = define(definition{
		name:       "slots",
		terms:      "slot, fsu, slice",
		qualifiers: "number n count total frequency spectrum per link core",
		lookalikes: slotIndexHeadings,
	})
	LinkCores = define(definition{name: "cores", terms: "core", qualifiers: "number n count"})
)

// The meanings of a node's columns and attributes.
var (
	NodeID      = define(definition{name: "node_id", terms: "node id, id, node, site id"})
	NodeName    = define(definition{name: "node_name", terms: "name, label, node name, location name, location, site, site name, city"})
	Latitude    = define(definition{name: "latitude", terms: "latitude, lat", qualifiers: "node site deg degree"})
	Longitude   = define(definition{name: "longitude", terms: "longitude, lon, lng, long", qualifiers: "node site deg degree"})
	X           = define(definition{name: "x", terms: "x", qualifiers: "coord coordinate"})
	Y           = define(definition{name: "y", terms: "y", qualifiers: "coord coordinate"})
	Regenerator = define(definition{name: "regenerator", terms: "regenerator, regen", qualifiers: "has is"})
	Junction    = define(definition{name: "junction", terms: "junction, hyperedge", qualifiers: "is"})
	NodeType    = define(definition{name: "node_type", terms: "type", qualifiers: "node site"})
)

// In the formats for graphs, such as GML, a node's ID and name are what those formats call so. A
// "city" there only describes the node, and a label comes before a name.
var (
	GraphNodeID   = define(definition{name: "node_id", terms: "id"})
	GraphNodeName = define(definition{name: "node_name", terms: "label, name", qualifiers: "node"})
)

var networkMeanings = []*Meaning{
	LinkLength, LengthUnit, Risk, LinkSNR, LinkSlots, LinkCores,
	NodeID, NodeName, Latitude, Longitude, X, Y, Regenerator, Junction, NodeType,
	GraphNodeID, GraphNodeName,
}
