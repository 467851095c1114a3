// Package stored has what the readers and writers of snapshots, scenarios and result files share.
// [Version] tells which version of the file formats a value needs, so that a writer can use the
// lowest. [UnmarshalStrictly] reads JSON without dropping anything.
package stored

import (
	"bytes"
	"encoding/json"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// version1Keys are the keys that version 1 has in a config and in a scenario. Never change them.
const version1Keys = `slots cores guard waive_top_guard directions formats line_rates conversion converters
name gbps_per_slot reach_km gbps
version description topology route_factor default_km regenerator_share config traffic matrix trace strategies k order
routes max_delay_slots loads requests warmup replications seed confidence precision max_replications
demands min_gbps max_gbps whole_gbps min_slots max_slots truncate_holding only_carriable weight`

// version2Value matches the values that version 1 cannot read, although it has their key.
var version2Value = regexp.MustCompile(`"conversion":"(pre|post)-switch-one-end"`)

// version3Keys are the keys that version 3 brought to configs, constraints and scenarios. A key that
// lies within one of them need not be listed. One that an older version has in another place is
// written after the key of its own list or object, and a dot.
const version3Keys = `failures columns whole_service
link_impairments node_impairments max_dispersion_ps_per_nm transceiver gbd penalties transmitter
line_rates.terminal_snr_db noise.slots spacing_mhz loose_via disjoint_groups`

// jsonToken matches a brace or a string of compact JSON. For a string, the first group is its content,
// and the second is the colon that follows if the string is a key.
var jsonToken = regexp.MustCompile(`[{}]|"((?:[^"\\]|\\.)*)"(:?)`)

// Version returns the lowest version whose keys and values can hold the JSON of a config, a scenario
// or a request's constraints. It relies on every later key being left out of the JSON while its value
// is zero.
func Version[T any](value T) int {
	text, _ := json.Marshal(value) // the caller meets the same error when it writes the value
	version := 1
	if version2Value.Match(text) {
		version = 2
	}
	ofVersion1, ofVersion3 := strings.Fields(version1Keys), strings.Fields(version3Keys)
	for parent, key := range keysOf(text) {
		switch {
		case slices.Contains(ofVersion3, key) || slices.Contains(ofVersion3, parent+"."+key):
			return 3
		case !slices.Contains(ofVersion1, key):
			version = 2
		}
	}
	return version
}

// keysOf yields each key of compact JSON, after the key under which its object lies, directly or in a
// list. At the top, that is "".
func keysOf(text []byte) iter.Seq2[string, string] {
	return func(yield func(parent, key string) bool) {
		var parents []string // of the objects that are open
		key := ""
		for _, match := range jsonToken.FindAllSubmatch(text, -1) {
			token, content, colon := match[0], match[1], match[2]
			switch {
			case token[0] == '{':
				parents = append(parents, key)
			case token[0] == '}':
				key = parents[len(parents)-1] // the next object of a list lies under the same key
				parents = parents[:len(parents)-1]
			case len(colon) > 0:
				key = string(content)
				if !yield(parents[len(parents)-1], key) {
					return
				}
			}
		}
	}
}

// UnmarshalStrictly decodes a JSON value into dst, and refuses a key for which dst has no field.
func UnmarshalStrictly[T any](data []byte, dst *T) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(dst)
}
