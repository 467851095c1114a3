package vocabulary

import "testing"

func TestTheHeadingsOfDemands(t *testing.T) {
	for m, headings := range map[*Meaning][]string{
		Gbps:            {"traffic", "Volume", "demandValue", "offeredTrafficInErlangs", "Requested bit rate (Gb/s)"},
		Count:           {"Qty", "Number of lightpaths", "No. of circuits"},
		Arrival:         {"arrivaltime", "Start time", "setup", "Set-up date"},
		Departure:       {"end_time", "Tear-down", "departure (h)"},
		Via:             {"via_nodes", "Waypoints"},
		MaxHops:         {"hop_limit", "MAXHOPS", "Maximum number of hops"},
		MaxKm:           {"max_reach", "reach_km", "max_distance", "maxlength", "Length limit (mi)"},
		AvoidLinks:      {"avoid_links", "Excluded fibers"},
		ChannelN:        {"channel_n", "CHANNELN"},
		Transceiver:     {"transceiver", "Transceiver type"},
		RequiredSpacing: {"spacing", "Channel spacing (GHz)", "spacing_mhz"},
		LooseVia:        {"loose_via", "Loose waypoints"},
		DisjointGroup:   {"disjoint_group", "Diversity group", "disjoint"},
		DisjointBy:      {"disjoint_by", "Disjointness"},
	} {
		for _, heading := range headings {
			if !Means(heading, m) {
				t.Errorf("%q does not mean %v", heading, m)
			}
		}
	}
}

func TestHeadingsThatNameOrDescribeADemandHaveNoMeaning(t *testing.T) {
	for _, heading := range []string{
		"n", "m", "mode", "cores", "hops", "km", "n_channels", "service number", "demand_id", "last_slot",
		"transceivers", "transponder", "grid", "group", "loose", "diversity", "disjoint from",
	} {
		for _, m := range demandMeanings {
			if Means(heading, m) {
				t.Errorf("%q means %v", heading, m)
			}
		}
	}
}
