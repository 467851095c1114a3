package tracefile

import (
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestACommentBeforeJSONIsNamedAsTheFault(t *testing.T) {
	const request = `{"request-id": "a", "source": "0", "destination": "1"}`
	for _, job := range []string{`{"path-request": [` + request + `]}`, "{\n \"path-request\": [\n" + request + "\n]\n}\n"} {
		for comment, line := range map[string]string{
			"# the job\n":               "line 1",
			"\ufeff# the job\r\n":       "line 1",
			"\n// the job\n\n// more\n": "line 2",
			"/* the\njob */ ":           "line 1",
		} {
			_, err := read(comment + job)
			tn.Names(t, err, line+": the file is JSON, which cannot have comments")
		}
	}
}

func TestATableBelowACommentKeepsItsOwnError(t *testing.T) {
	_, err := read("# the list {\"of\": 2030}\nfoo,target,gbps\n0,1,100\n")
	tn.Names(t, err, "lacks source")
}
