package workbook_test

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon/internal/input/workbook"
	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// randomBook returns a small workbook that needs every one of its parts.
func randomBook(seed int) parts {
	rng := tn.Rand(seed)
	var rows strings.Builder
	for range 3 + rng.IntN(5) {
		rows.WriteString(`<row><c t="s"><v>0</v></c><c s="1"><v>45717</v></c>`)
		rows.WriteString(tn.Pick(rng, "<c><v>80.125</v></c>", `<c t="b"><v>1</v></c>`, "<c><f>3*50</f></c>") + "</row>")
	}
	return withRows(rows.String(), "C1:C2")
}

func TestAFlippedBitGivesTheSameRowsOrAnError(t *testing.T) {
	file := randomBook(1).zipped()
	want := tn.Must(workbook.Read(file))
	refused := 0
	for bit := range 8 * len(file) {
		flipped := slices.Clone(file)
		flipped[bit/8] ^= 1 << (bit % 8)
		got, err := workbook.Read(flipped)
		if err != nil {
			refused++
		} else if !reflect.DeepEqual(got, want) {
			t.Fatalf("with bit %d flipped, the sheets are %v, not %v", bit, got, want)
		}
	}
	if refused < len(file) {
		t.Errorf("only %d of %d flips were refused", refused, 8*len(file))
	}
}

func TestAPartThatIsCutAnywhereIsRefused(t *testing.T) {
	whole := randomBook(2)
	for name, text := range whole {
		for end := range len(text) {
			cut := maps.Clone(whole)
			cut[name] = text[:end]
			_, err := workbook.Read(cut.zipped())
			tn.Names(t, err, "the workbook is damaged")
		}
	}
}

func TestAFaultyWorkbookIsRefusedWithItsCause(t *testing.T) {
	sound := withCells("<c><v>1</v></c>")
	noStyles := maps.Clone(sound)
	delete(noStyles, stylesPart)
	twice := maps.Clone(sound)
	twice[strings.ToUpper(sheetPart)] = ""
	for cause, book := range map[string]parts{
		`"xl/styles.xml" is missing`:        noStyles,
		"two parts named":                   twice,
		`sheet "Links" is missing`:          sound.replaced(mainPart, `r:id="a"`, `r:id="z"`),
		"nor an .xlsx workbook":             sound.replaced("_rels/.rels", mainPart, "word/document.xml"),
		`"row" ends out of turn`:            withCells("<c>"),
		`"worksheet" is out of place`:       sound.replaced(sheetPart, "</worksheet>", "</worksheet><worksheet/>"),
		"A1: there is no shared string":     withCells(`<c t="s"><v>1</v></c>`),
		`A1: "far" is not a number`:         withCells("<c><v>far</v></c>"),
		`A1: "soon" is not a date`:          withCells(`<c t="d"><v>soon</v></c>`),
		`row "1" cannot follow row 2`:       withRows(`<row r="2"/><row r="1"/>`),
		`cell "A1" is out of place`:         withCells(`<c r="B1"/><c r="A1"/>`),
		`merged cells "A:" are not a range`: withRows("", "A:"),
		"the workbook is empty":             withCells("<c/>"),
	} {
		_, err := workbook.Read(book.zipped())
		tn.Names(t, err, cause)
	}
}

func TestASmallFileCannotAskForMuchMemory(t *testing.T) {
	sound := withCells("<c><v>1</v></c>")
	const mebibyte = 1 << 20
	wideAndLong := rowsOf(strings.Repeat("1,", 1100) + strings.Repeat(" 1", 1100))
	longString := withCells(strings.Repeat(`<c t="s"><v>0</v></c>`, 200)).replaced(stringsPart, "Paris", strings.Repeat("x", mebibyte/2))
	for cause, book := range map[string]parts{
		"1048576 merged cells":           withRows(wideAndLong, "A1:XFD1048576"),
		"8388608 cells":                  withRows(farCells(600)),
		"64 MiB of text":                 longString,
		"nesting exceeds":                withCells(strings.Repeat("<a>", 100)),
		"a tag or a text exceeds":        withCells("<c" + strings.Repeat(` a=""`, mebibyte/4) + "/>"),
		"100 sheets":                     sound.replaced(mainPart, "<sheets>", "<sheets>"+strings.Repeat("<sheet/>", 100)),
		`2 MiB at "xl/styles.xml"`:       sound.replaced(stylesPart, "", strings.Repeat(" ", 2*mebibyte)),
		`8 MiB at "xl/sharedStrings.xml`: sound.replaced(stringsPart, "", strings.Repeat(" ", 8*mebibyte)),
		`16 MiB at "xl/worksheets`: withCells(strings.Repeat("<c/>"+strings.Repeat(" ", mebibyte/2), 17)).
			replaced(mainPart, "<sheets>", `<sheets><sheet name="Again" r:id="a"/>`),
	} {
		_, err := workbook.Read(book.zipped())
		tn.Names(t, err, cause)
	}
}

// farCells returns rows that each have one value, in a spreadsheet's last column.
func farCells(rows int) string {
	var xml strings.Builder
	for row := 1; row <= rows; row++ {
		xml.WriteString(`<row><c r="` + workbook.CellName(row, 16383) + `"><v>1</v></c></row>`)
	}
	return xml.String()
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1"><v>1.5</v></c><c t="s"><v>0</v></c></row><row><c><f>A1</f></c></row>`, "B2:C3", `0.0," km"`)
	f.Fuzz(func(t *testing.T, rows, merged, code string) {
		book := withRows(rows, merged)
		book[stylesPart] = formatted("", code)[stylesPart]
		sheets, err := workbook.Read(book.zipped())
		if err != nil {
			return
		}
		for _, row := range sheets[0].Rows {
			for _, cell := range row.Cells {
				if found, _ := row.Cell(int(cell.Column)); found != cell || cell.Text == "" {
					t.Errorf("row %d has the cell %v, but gives %v for its column", row.Number, cell, found)
				}
			}
		}
	})
}
