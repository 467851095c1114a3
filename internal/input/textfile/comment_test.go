package textfile_test

import (
	"fmt"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestACellThatBeginsWithAHashMayBeData(t *testing.T) {
	for _, c := range []struct{ name, file, firstCells string }{
		{"quoted", "order,to\n\"#18\",B\n", "order #18"},
		{"in a workbook", tn.Workbook("Demands", "order,to\n#18,B"), "order #18"},
		{"a heading", "\"#\",\"to\"\n1,B\n", "# 1"},
		{"an error value", "order,to\n#REF!,B\n\"#N/A\"\n", "order #REF! #N/A"},
		{"not quoted", "order,to\n#18,B\n", "order"},
		{"a comment saved again", "order,to\n\"#checked, by \"\"Jo\"\"\",,\n\"#old\",\"\"\n\"# new\",\"too\"\n", "order"},
		{"a comment in a workbook", tn.Workbook("Demands", "#\n#draft\norder,to\n# checked,by Jo"), "order"},
	} {
		_, rows := tableAndRows(c.file)
		var firstCells []string
		for _, row := range rows {
			firstCells = append(firstCells, row.Cell(0))
		}
		tn.Equal(t, c.name, strings.Join(firstCells, " "), c.firstCells)
	}
}

func TestCommentsThatLookLikeRowsAreCounted(t *testing.T) {
	for file, want := range map[string][2]int{
		"order,from,to,gbps\n17,A,B,100\n#18,B,C,100\n#19,A,C,100\n": {2, 3},
		"order,from,to,gbps,note\n#18,B,C,100,\n":                    {1, 2},
		"#17,A,B,100\norder,from,to,gbps\n# checked, twice\n":        {0, 0},
		"A B 100\n# the old links\n#B C 200\n":                       {1, 3},
		tn.Workbook("Links", "from,to,km\n# A,B,100"):                {1, 2},
	} {
		table, _ := tableAndRows(file)
		var count, firstLine int
		for _, warning := range table.Warnings() {
			tn.Must(fmt.Sscanf(warning, "line %d: %d row(s) begin with #", &firstLine, &count))
		}
		tn.Equal(t, file, [2]int{count, firstLine}, want)
	}
}

func TestAHeaderWithTabsMayStandAboveRowsWithBlanks(t *testing.T) {
	for header, want := range map[string][]string{
		"#Link\tNode A\tNode B\tLength":    {"Link", "Node A", "Node B", "Length"},
		"# Link\t\tNode A\tNode B\tLength": {"Link", "Node A", "Node B", "Length"},
		"# link from to\tkm":               {"link", "from", "to", "km"},
	} {
		table, _ := tableAndRows(header + "\n1 1 2 100\n2 2 3 200\n")
		tn.Equal(t, header, table.Remark.Cells, want)
	}
}
