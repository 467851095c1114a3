package workbook_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// rowsOf returns the XML of a table that is drawn as "A,B ,C".
func rowsOf(table string) string {
	var xml strings.Builder
	for row := range strings.SplitSeq(table, " ") {
		xml.WriteString("<row>")
		for cell := range strings.SplitSeq(row, ",") {
			valueType := "str"
			if _, err := strconv.Atoi(cell); err == nil {
				valueType = "n"
			}
			fmt.Fprintf(&xml, `<c t="%s"><v>%s</v></c>`, valueType, cell)
		}
		xml.WriteString("</row>")
	}
	return xml.String()
}

func TestMergedCellsFillTheirRangeUnlessTheyAreLayout(t *testing.T) {
	for _, c := range []struct{ name, table, merged, want string }{
		{"a source over two rows", "from,to A,B ,C", "A2:A3", "1:from,to 2:A,B 3:A,C"},
		{"a hidden old value", "from,to A,B X,C", "A2:A3", "1:from,to 2:A,B 3:A,C"},
		{"a block", "id,east,west 1,x, 2,,", "B2:C3", "1:id,east,west 2:1,x,x 3:2,x,x"},
		{"a number with no header", "A,5, B,6,7", "B1:C1", "1:A,5,5 2:B,6,7"},
		{"a title", "Links , from,to A,B", "A1:B2", "1:Links 3:from,to 4:A,B"},
		{"a note below", "from,to A,B Note", "A3:B3", "1:from,to 2:A,B 3:Note"},
		{"headings of groups", ",east,,west id,km,dB,km,dB", "B1:C1 D1:E1", "1:,east,,west 2:id,km,dB,km,dB"},
		{"rows drawn two high", "from,to , A,B ,", "A1:A2 B1:B2 A3:A4 B3:B4", "1:from,to 3:A,B"},
		{"a column drawn two wide", "id,km, 1,5,", "B1:C1 B2:C2", "1:id,km 2:1,5"},
		{"an empty range", "from,to ,B ,C", "A2:A3", "1:from,to 2:,B 3:,C"},
		{"the whole sheet", "id,km 1,5 2", "B2:XFD1048576", "1:id,km 2:1,5 3:2,5"},
	} {
		tn.Equal(t, c.name, drawn(t, withRows(rowsOf(c.table), strings.Fields(c.merged)...)), c.want)
	}
}
