package vocabulary

// The meanings that give a demand its size.
var (
	// Gbps has a vague term for each term of Weight but "count", so that a traffic matrix can also
	// be read as a demand list.
	Gbps = define(definition{
		name:       "gbps",
		quantity:   Rate,
		terms:      "gbps, rate, bit rate, data rate, bandwidth, capacity",
		vagueTerms: "traffic, volume, demand value, value, load, erlang, weight, demand, probability, share, w",
		qualifiers: "required requested " + trafficWords,
		byUnit:     true,
	})
	// Weight is a node pair's share of random traffic. It is relative, so any unit will do.
	Weight = define(definition{
		name:     "weight",
		quantity: Rate,
		terms: "weight, demand, value, traffic, load, erlang, gbps, volume, probability, share, " +
			"rate, bit rate, bandwidth, count, w, data rate",
		qualifiers: trafficWords,
		byUnit:     true,
		anyUnit:    true,
	})
	// Count is how many like demands a row stands for. Its terms need their "of", because a
	// "service number" only names the row.
	Count = define(definition{
		name: "quantity",
		terms: "quantity, qty, multiplicity, number of demand, number of service, number of lightpath, " +
			"number of circuit, number of connection, demand count, service count, lightpath count, circuit count",
		vagueTerms: "count",
		optional:   true,
	})
)

// trafficWords may stand beside a word for a demand's size, as in offeredTrafficInErlangs.
const trafficWords = "demand traffic offered in erlang"

// The meanings that give a request its times. A trace may count time in any unit.
var (
	Arrival = define(definition{
		name:       "arrival",
		quantity:   Time,
		terms:      "arrival, arrive, time, start time, timestamp",
		vagueTerms: "t, start, setup, set up, begin",
		qualifiers: "time date setup set up begin",
		anyUnit:    true,
	})
	Holding = define(definition{
		name:       "holding",
		quantity:   Time,
		terms:      "holding, hold, duration, lifetime",
		qualifiers: "time",
		anyUnit:    true,
	})
	Departure = define(definition{
		name:       "departure",
		quantity:   Time,
		terms:      "departure, depart, teardown, tear down, end time, stop time, finish time, release time",
		vagueTerms: "end, stop, finish",
		qualifiers: "time date",
		anyUnit:    true,
	})
)

// The meanings of a request's constraints. Traces often have columns such as n, mode, cores, hops and
// km that record what a request got. So a constraint needs a word that says that it is one.
var (
	Avoid      = define(definition{name: "avoid", terms: "avoid", qualifiers: "node site to"})
	AvoidLinks = define(definition{name: "avoid_links", terms: "avoid link, avoid fiber", qualifiers: "id to"})
	Via        = define(definition{name: "via", terms: "via, waypoint, include node, must pass", qualifiers: "node site"})
	MaxHops    = define(definition{name: "max_hops", terms: "max hop", qualifiers: "number count"})
	MaxKm      = define(definition{
		name:       "max_km",
		quantity:   Length,
		terms:      "max km, max length, max reach, max distance",
		vagueTerms: "reach", // It may be that of the format which the request got.
		optional:   true,
		qualifiers: "route path",
	})
	FirstSlot = define(definition{name: "first_slot", terms: "first slot"})
	EndSlot   = define(definition{name: "end_slot", terms: "end slot"})
	// The terms of ChannelN and ChannelM are single words, to fix their order: n_channels is a count.
	ChannelN     = define(definition{name: "channel_n", terms: "channeln"})
	ChannelM     = define(definition{name: "channel_m", terms: "channelm"})
	AllowedCores = define(definition{name: "allowed_cores", terms: "allowed core, permitted core"})
	RequiredMode = define(definition{name: "required_mode", terms: "required mode, required format, required modulation", qualifiers: "format"})
	Protection   = define(definition{name: "protection", terms: "protection, protected, protect", qualifiers: "is type scheme required"})
	MaxCarriers  = define(definition{name: "max_carriers", terms: "max carrier", qualifiers: "number count"})
	ServiceLabel = define(definition{name: "service_label", terms: "service label"})
	// A column of "transceivers" counts them.
	Transceiver = define(definition{name: "transceiver", terms: "transceiver", qualifiers: "required type", lookalikes: "transceivers requiredtransceivers transceiversrequired"})
	// RequiredSpacing is in GHz unless it names a unit.
	RequiredSpacing = define(definition{name: "spacing", quantity: Frequency, terms: "spacing", qualifiers: "required channel"})
	LooseVia        = define(definition{name: "loose_via", terms: "loose via, loose waypoint, loose node", qualifiers: "node site include"})
	DisjointGroup   = define(definition{
		name:       "disjoint_group",
		terms:      "disjoint group, diversity group, diverse group, disjointness group",
		vagueTerms: "disjoint", // It may say yes or no, or name another request.
		optional:   true,
		qualifiers: "id name route path",
	})
	DisjointBy = define(definition{name: "disjoint_by", terms: "disjoint by, disjointness, disjoint type, diversity type", qualifiers: "type required"})
)

var demandMeanings = []*Meaning{
	Gbps, Weight, Count, Arrival, Holding, Departure,
	Avoid, AvoidLinks, Via, MaxHops, MaxKm, FirstSlot, EndSlot, ChannelN, ChannelM,
	AllowedCores, RequiredMode, Protection, MaxCarriers, ServiceLabel,
	Transceiver, RequiredSpacing, LooseVia, DisjointGroup, DisjointBy,
}
