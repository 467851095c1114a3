package vocabulary

// The meanings that give a request its size and its times.
var (
	Gbps = define(definition{
		name:       "gbps",
		quantity:   Rate,
		terms:      "gbps, rate, bit rate, data rate, bandwidth, capacity",
		vagueTerms: "traffic, volume, demand",
		qualifiers: "required requested demand traffic",
		byUnit:     true,
	})
	// Weight is a node pair's share of random traffic. It is relative, so any unit will do.
	Weight = define(definition{
		name:     "weight",
		quantity: Rate,
		terms:    "weight, demand, value, traffic, load, erlang, gbps, volume, probability, share, rate, bit rate, bandwidth, count, w",
		byUnit:   true,
	})
	Arrival = define(definition{name: "arrival", quantity: Time, terms: "arrival, arrive, time", vagueTerms: "t", qualifiers: "time"})
	Holding = define(definition{name: "holding", quantity: Time, terms: "holding, hold, duration", qualifiers: "time"})
)

// The meanings of a request's constraints.
var (
	Avoid = define(definition{name: "avoid", terms: "avoid", qualifiers: "node site to"})
)

var demandMeanings = []*Meaning{Gbps, Weight, Arrival, Holding, Avoid}
