// Package stored tells which version of the file formats a value needs.
package stored

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// The keys that version 1 has in a config and in a scenario. Never change them.
const version1Keys = `slots cores guard waive_top_guard directions formats line_rates conversion converters
name gbps_per_slot reach_km gbps
version description topology route_factor default_km regenerator_share config traffic matrix trace strategies k order
routes max_delay_slots loads requests warmup replications seed confidence precision max_replications
demands min_gbps max_gbps whole_gbps min_slots max_slots truncate_holding only_carriable weight`

// laterValue matches what version 1 cannot read under a key that it has.
var laterValue = regexp.MustCompile(`"conversion":"(pre|post)-switch-one-end"`)

var quoted = regexp.MustCompile(`"((?:[^"\\]|\\.)*)"(:?)`)

// Version returns 1 if the JSON of a config or scenario has only the keys and values of
// version 1, and otherwise 2. Every later key is left out while it is zero.
func Version[T any](value T) int {
	text, _ := json.Marshal(value) // the caller meets the same error when it writes
	if laterValue.Match(text) {
		return 2
	}
	known := strings.Fields(version1Keys)
	for _, m := range quoted.FindAllSubmatch(text, -1) {
		if isKey := len(m[2]) > 0; isKey && !slices.Contains(known, string(m[1])) {
			return 2
		}
	}
	return 1
}
