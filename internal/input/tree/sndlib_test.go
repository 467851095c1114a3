package tree

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSNDlibEntriesComeWithTheirSections(t *testing.T) {
	const text = "?SNDlib native format\nnodes (\n A(1 2) # west\n)\nPATHS (\n D1 (\n  P0 ( L1 )\n )\n)\n"
	var got []string
	err := WalkSNDlib(text, func(e SNDlibEntry) error {
		got = append(got, fmt.Sprint(e, e.HasPair()))
		return nil
	})
	want := []string{"{NODES [A ( 1 2 )] 3} true", "{PATHS [D1 (] 6} false"}
	if diff := cmp.Diff(want, got); diff != "" || err != nil || !IsSNDlib(text) {
		t.Error(diff, err)
	}
}

func TestBadSNDlibSyntax(t *testing.T) {
	for text, cause := range map[string]string{
		"NODES\n":         "line 1: expected a section",
		"NODES ( A B )\n": "lines of their own",
		"NODES (\n) )\n":  "line 2: a bracket is closed",
		"NODES (\n A\n":   "cut off in section NODES",
	} {
		err := WalkSNDlib(text, func(SNDlibEntry) error { return nil })
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gives %v, want %s", text, err, cause)
		}
	}
}
