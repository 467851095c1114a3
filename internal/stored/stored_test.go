package stored_test

import (
	"encoding/json"
	"testing"

	"github.com/flexgrid-go/eon/internal/stored"
)

func TestVersionIsTheLowestThatHoldsTheValue(t *testing.T) {
	for text, want := range map[string]int{
		`{"slots": 320, "conversion": "pre-switch"}`:               1,
		`{"name": "bands"}`:                                        1, // a later key, but as a value
		`{"name": "a\"bands\":"}`:                                  1,
		`{"bands": []}`:                                            2,
		`{"formats": [{"min_snr_db": 9}]}`:                         2,
		`{"conversion": "pre-switch-one-end"}`:                     2,
		`{"bands": [], "failures": "node"}`:                        3,
		`{"line_rates": [{"name": "}"}], "terminal_snr_db": 30}`:   2,
		`{"line_rates": [{"name": "{"}, {"terminal_snr_db": 30}]}`: 3,
		`{"config": {"noise": [{"link": 1}], "slots": 4}}`:         2,
		`{"config": {"noise": [{"slots": 4}]}}`:                    3,
	} {
		if got := stored.Version(json.RawMessage(text)); got != want {
			t.Errorf("%s needs version %d, not %d", text, want, got)
		}
	}
}

func TestAnUnknownKeyIsRefused(t *testing.T) {
	var value struct{ Slots int }
	if err := stored.UnmarshalStrictly([]byte(`{"slots": 4}`), &value); err != nil || value.Slots != 4 {
		t.Errorf("got %+v, %v", value, err)
	}
	if stored.UnmarshalStrictly([]byte(`{"slot": 4}`), &value) == nil {
		t.Error("a misspelled key was ignored")
	}
}
