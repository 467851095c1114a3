package textfile_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// lengths reads a table with a column of names and one of lengths, as "name=km" for each row.
func lengths(file string) (rows []string, err error) {
	name, length := vocabulary.NodeName, vocabulary.LinkLength
	layout := textfile.Layout{Wanted: []*vocabulary.Meaning{name, length}, Needs: []textfile.Need{{name}, {length}}, Example: "name,km"}
	doc, err := textfile.Load(strings.NewReader(file))
	if err != nil {
		return nil, err
	}
	choice, err := doc.Choose(vocabulary.Links, "", layout.Fit(nil))
	if err != nil {
		return nil, err
	}
	columns, err := choice.Table.FindColumns(layout, nil)
	if err != nil {
		return nil, err
	}
	rest, err := choice.Table.Rest()
	for _, row := range rest {
		km, err := columns.Number(row, length)
		if err != nil {
			return nil, err
		}
		rows = append(rows, fmt.Sprint(columns.Text(row, name), "=", km))
	}
	return rows, cmp.Or(err, columns.Err())
}

func TestEveryWayToSaveATableGivesTheSameRows(t *testing.T) {
	const table = "name,length\nOrléans,120.5\nNîmes,7\n"
	files := tn.Spreadsheets(table)
	files["below a title"] = "Our fibers\n\n" + table
	files["on the second sheet"] = tn.Workbook("Notes", "nothing here\n", "Fibers", table)
	files["in meters"] = "Name,Span [m]\nOrléans,120500\nNîmes,7000\n"
	for form, file := range files {
		rows, err := lengths(file)
		tn.OK(t, err)
		tn.Equal(t, form, rows, []string{"Orléans=120.5", "Nîmes=7"})
	}
}

func TestAFaultyTableIsRefusedWithItsCause(t *testing.T) {
	for cause, file := range map[string]string{
		`"width"`: "name,width\na,1\n",
		"line 3":  "name,length\na,1\nb,far\n",
		"parsecs": "name,length [parsecs]\na,1\n",
	} {
		_, err := lengths(file)
		tn.Names(t, err, cause)
	}
}

func TestAGuardedCellIsReadBackAsItWas(t *testing.T) {
	guarded := textfile.Guard("=A1")
	tn.Equal(t, "guarded", guarded, "'=A1")
	tn.Equal(t, "read back", tn.Must(lengths("name,length\n"+guarded+",1\n")), []string{"=A1=1"})
}

func TestAWholeNumberHasSeveralSpellings(t *testing.T) {
	for text, want := range map[string]string{"7": "7 true", "07": "7 true", "7.0e+00": "7 true", "seven": "0 false"} {
		tn.Equal(t, text, fmt.Sprint(textfile.Whole(text)), want)
	}
	_, isWhole := textfile.Whole("7.5")
	tn.Equal(t, "7.5 is whole", isWhole, false)
}

func TestALongTableIsReadWholeAndInOrder(t *testing.T) {
	const length = 10_000
	_, rows := tableAndRows(strings.Repeat("a,1\n", length))
	tn.Equal(t, "rows", len(rows), length)
	for i, row := range rows {
		tn.Equal(t, "line", row.Line, i+1)
	}
}
