package vocabulary

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestHeadingsMatchByTheirWords(t *testing.T) {
	for m, headings := range map[*Meaning][]string{
		Source:     {"source", "Source Node", "sourcenode", "SRC_ID", "NodeA", "Node Code (A)", "A-End", "node1", "originNodeId", "Source (name)"},
		Target:     {"to", "To site", "Node Z", "nodez", "Node Code (B)", "destinationid", "end2"},
		Avoid:      {"avoid", "Exclude nodes", "avoid_nodes", "nodesToAvoid", "FORBIDDEN SITES"},
		LinkLength: {"km", "Route length [km]", "lengthInKm", "Distância (km)", "fibre_km", "lenght", "Span (mi)"},
		Slots:      {"slots", "num_slots", "No. of slots", "nslots", "slice width", "FSUs"},
		Risk:       {"SRG", "srlg_id", "Shared risk groups", "risk", "ducts"},
		LinkSNR:    {"GSNRdB", "snr_in_db", "Measured GSNR (dB)"},
	} {
		for _, heading := range headings {
			if !Means(heading, m) {
				t.Errorf("%q does not mean %v", heading, m)
			}
		}
	}
}

func TestAWordThatIsNotUnderstoodPreventsAMatch(t *testing.T) {
	for m, headings := range map[*Meaning][]string{
		Source:     {"source port", "nodes", "ids", "uid", "resource", ""},
		LinkLength: {"cost per km", "loss (dB/km)", "wavelength", "m", "length of stay"},
		Avoid:      {"avoid links"},
		LinkSNR:    {"osnr", "snr margin"},
	} {
		for _, heading := range headings {
			if Means(heading, m) {
				t.Errorf("%q means %v", heading, m)
			}
		}
	}
}

// A term whose words the lexicon would rewrite, or split in another way, could never match.
func TestEveryTermMatchesItsOwnMeaning(t *testing.T) {
	for _, m := range append([]*Meaning{RowName}, allMeanings...) {
		for _, term := range slices.Concat(m.terms, m.vagueTerms) {
			if _, ok := parseHeading(strings.Join(term, " ")).fitByWords(m); !ok {
				t.Errorf("%q does not mean %v", term, m)
			}
		}
	}
}

// describe shows each wanted meaning's heading and factor, and then the unused headings.
func describe(h *Header) string {
	var parts []string
	for _, m := range h.wanted {
		if h.Has(m) {
			parts = append(parts, fmt.Sprintf("%v=%s*%g", m, h.Heading(m), h.Column(m).Factor))
		}
	}
	return fmt.Sprint(parts, h.Unused())
}

func TestTheStrongestEvidenceWins(t *testing.T) {
	for header, want := range map[string]string{
		"s,t,weight":                 "[source=s*1 target=t*1 length=weight*1] []",
		"s,t,weight,Span (m)":        "[source=s*1 target=t*1 length=Span (m)*0.001] [weight]",
		"a,b,from,to,span_km,length": "[source=from*1 target=to*1 length=length*1] [a b span_km]",
		"t,s,d":                      "[source=s*1 target=d*1 arrival=t*1] []",
		"#,Edge_ID,u,v,Notes":        "[source=u*1 target=v*1] [Notes]",
	} {
		h := Match(strings.Split(header, ","), nil, Source, Target, LinkLength, Arrival)
		if got := describe(h); got != want || h.Err() != nil {
			t.Errorf("%s gives %s and %v, want %s", header, got, h.Err(), want)
		}
	}
}

func TestMessagesListTheHeadingsAndShowTheFlag(t *testing.T) {
	match := func(header string) *Header { return Match(strings.Split(header, ","), nil, Source, LinkLength) }
	for want, got := range map[string]string{
		`-column length="length (furlongs)"`: fmt.Sprint(match("from,length (furlongs)").Err()),
		`-column length="duct_km"`:           fmt.Sprint(match("from,duct_km,aerial_km").Err()),
		`two columns are headed "km"`:        fmt.Sprint(match("from,km,KM").Err()),
		`-column length="Strecke"`:           match("from,Strecke").Lacks(LinkLength).Error(),
		`-column length="weight"`:            match("from,weight").Guess(LinkLength),
		`-column MEANING="Owner"`:            match("from,km,Owner").UnusedWarning("column"),
	} {
		if !strings.Contains(got, want) || !strings.Contains(got, `"from", `) {
			t.Errorf("%s: want the headings and %s", got, want)
		}
	}
}

func TestTheUserHasTheLastWord(t *testing.T) {
	var choices Choices
	for _, text := range []string{"Length=strecke [m]", "ignore=Owner", "avoid=Keep out", "source=Von"} {
		if err := choices.Add(text); err != nil {
			t.Fatal(err)
		}
	}
	h := Match([]string{"from", "km", "Strecke [m]", "Owner", "Keep out"}, &choices, Source, LinkLength)
	if got, want := describe(h), "[source=from*1 length=Strecke [m]*0.001] [km Keep out]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if diff := cmp.Diff([]string{"avoid=Keep out", "source=Von"}, choices.Unused()); diff != "" {
		t.Error(diff)
	}
	for _, text := range []string{"length", "length=", "color=Farbe"} {
		if choices.Add(text) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestALoneSIsAUnitAndNoPlural(t *testing.T) {
	for heading, want := range map[string]string{"arrival_s": "s", "arrivalS": "s", "arrivals": ""} {
		if got := Match([]string{heading}, nil, Arrival).Column(Arrival); got.Index != 0 || got.Unit != want {
			t.Errorf("%s gives %+v, want the unit %q", heading, got, want)
		}
	}
}
