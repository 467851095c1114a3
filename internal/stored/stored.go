// Package stored has what the readers and writers of snapshots, scenarios and result files share.
// [Version] tells which version of the file formats a value needs, so that a writer can use the
// lowest. [UnmarshalStrictly] reads JSON without dropping anything.
package stored

import (
	"bytes"
	"encoding/json"
	"iter"
	"regexp"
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

// ofVersion1 and ofVersion3 are those keys as sets. They are never changed.
var ofVersion1, ofVersion3 = setOf(version1Keys), setOf(version3Keys)

func setOf(keys string) map[string]bool {
	set := make(map[string]bool)
	for key := range strings.FieldsSeq(keys) {
		set[key] = true
	}
	return set
}

// Version returns the lowest version whose keys and values can hold the JSON of a config, a scenario
// or a request's constraints. It relies on every later key being left out of the JSON while its value
// is zero.
func Version[T any](value T) int {
	text, _ := json.Marshal(value) // the caller meets the same error when it writes the value
	version := 1
	if version2Value.Match(text) {
		version = 2
	}
	for parent, key := range keysOf(string(text)) {
		switch {
		case ofVersion3[key] || ofVersion3[parent+"."+key]:
			return 3
		case !ofVersion1[key]:
			version = 2
		}
	}
	return version
}

// keysOf yields each key of compact JSON, after the key under which its object lies, directly or in a
// list. At the top, that is "".
func keysOf(text string) iter.Seq2[string, string] {
	return func(yield func(parent, key string) bool) {
		var parents []string // of the objects that are open
		key := ""
		for i := 0; i < len(text); i++ {
			switch text[i] {
			case '{':
				parents = append(parents, key)
			case '}':
				key = parents[len(parents)-1] // the next object of a list lies under the same key
				parents = parents[:len(parents)-1]
			case '"':
				start := i + 1
				i = closingQuote(text, start)
				if !strings.HasPrefix(text[i+1:], ":") { // it is a value
					continue
				}
				key = text[start:i]
				if !yield(parents[len(parents)-1], key) {
					return
				}
			}
		}
	}
}

// closingQuote returns where a string of valid JSON ends, given where its content begins.
func closingQuote(text string, i int) int {
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}

// UnmarshalStrictly decodes a JSON value into dst, and refuses a key for which dst has no field.
func UnmarshalStrictly[T any](data []byte, dst *T) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(dst)
}
