package workbook_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/flexgrid-go/eon/internal/input/workbook"
	tn "github.com/flexgrid-go/eon/internal/testnet"
)

// parts is the content of a workbook, by the name of each part.
type parts map[string]string

const (
	mainPart    = "xl/workbook.xml"
	relatedPart = "xl/_rels/workbook.xml.rels"
	sheetPart   = "xl/worksheets/sheet1.xml"
	stringsPart = "xl/sharedStrings.xml"
	stylesPart  = "xl/styles.xml"
)

func related(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="%s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/>`, id, kind, target)
}

// withRows returns a workbook of one sheet. It has the shared string "Paris", and style 1 is a date.
func withRows(rows string, mergedRanges ...string) parts {
	var merged strings.Builder
	for _, name := range mergedRanges {
		fmt.Fprintf(&merged, `<mergeCell ref="%s"/>`, name)
	}
	return parts{
		"_rels/.rels": "<Relationships>" + related("r", "officeDocument", mainPart) + "</Relationships>",
		mainPart:      `<workbook xmlns:r="r"><sheets><sheet name="Links" r:id="a"/></sheets></workbook>`,
		relatedPart: "<Relationships>" + related("a", "worksheet", "worksheets/sheet1.xml") +
			related("b", "sharedStrings", "sharedStrings.xml") + related("c", "styles", "styles.xml") + "</Relationships>",
		sheetPart:   `<?xml version="1.0"?><worksheet><sheetData>` + rows + "</sheetData><mergeCells>" + merged.String() + "</mergeCells></worksheet>",
		stringsPart: "<sst><si><t>Paris</t></si></sst>",
		stylesPart:  `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
	}
}

func withCells(cells string) parts { return withRows("<row>" + cells + "</row>") }

// replaced returns a copy of the workbook in which some text of one part is replaced.
func (p parts) replaced(name, old, text string) parts {
	changed := maps.Clone(p)
	changed[name] = strings.Replace(p[name], old, text, 1)
	return changed
}

func (p parts) zipped() []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		tn.Must(io.WriteString(tn.Must(archive.Create(name)), p[name]))
	}
	tn.Must(0, archive.Close())
	return file.Bytes()
}

// drawn returns the rows of the first sheet as "1:A,B 2:,C".
func drawn(t *testing.T, p parts) string {
	t.Helper()
	sheets, err := workbook.Read(p.zipped())
	tn.OK(t, err)
	var rows []string
	for _, row := range sheets[0].Rows {
		texts := make([]string, row.Width())
		for _, cell := range row.Cells {
			texts[cell.Column] = cell.Text
		}
		rows = append(rows, fmt.Sprintf("%d:%s", row.Number, strings.Join(texts, ",")))
	}
	return strings.Join(rows, " ")
}

func firstCell(t *testing.T, p parts) workbook.Cell {
	t.Helper()
	sheets, err := workbook.Read(p.zipped())
	tn.OK(t, err)
	return sheets[0].Rows[0].Cells[0]
}

func TestACellKeepsItsKind(t *testing.T) {
	for _, c := range []struct {
		xml  string
		kind workbook.Kind
		text string
	}{
		{`<c><v>80.099999999999994</v></c>`, workbook.Number, "80.1"},
		{`<c t="n"><v>1.2E+7</v></c>`, workbook.Number, "12000000"},
		{`<c s="99"><v>1E+300</v></c>`, workbook.Number, "1e+300"},
		{`<c><f>1-1</f><v>0</v></c>`, workbook.Number, "0"},
		{`<c><v>inf</v></c>`, workbook.Text, "inf"},
		{`<c t="s"><v>0</v></c>`, workbook.Text, "Paris"},
		{`<c t="str"><f>A2</f><v>7</v></c>`, workbook.Text, "7"},
		{`<c t="inlineStr"><is><r><rPr><b/></rPr><t>New </t></r><r><t>York</t></r></is></c>`, workbook.Text, "New York"},
		{`<c t="inlineStr"><is><t>東京</t><rPh><t>トウキョウ</t></rPh></is></c>`, workbook.Text, "東京"},
		{"<c t=\"inlineStr\"><is><t> Length_x000D_\n(km) </t></is></c>", workbook.Text, "Length (km)"},
		{`<c t="inlineStr"><is><t>_x005F_x000D_ _xD83D__xDE00_</t></is></c>`, workbook.Text, "_x000D_ 😀"},
		{`<c t="b"><v>1</v></c>`, workbook.Boolean, "TRUE"},
		{`<c t="e"><f>NA()</f><v>#N/A</v></c>`, workbook.Error, "#N/A"},
		{`<c><f>3*50</f><v></v></c>`, workbook.Uncomputed, "=3*50"},
		{`<c t="str"><f t="shared" si="0"/></c>`, workbook.Uncomputed, "="},
		{`<c s="1"><v>45717</v></c>`, workbook.Time, "2025-03-01"},
		{`<c s="1"><v>1e9</v></c>`, workbook.Error, "########"},
		{`<c t="d"><v>2025-03-01T08:30:00</v></c>`, workbook.Time, "2025-03-01 08:30:00"},
		{`<c t="d"><v>08:29:59.99999999999680</v></c>`, workbook.Time, "08:30:00"},
		{`<c t="d"><v>PT36H5M</v></c>`, workbook.Time, "36:05:00"},
	} {
		cell := firstCell(t, withCells(c.xml))
		tn.Equal(t, c.xml, cell.Kind, c.kind)
		tn.Equal(t, c.xml, cell.Text, c.text)
	}
}

func TestAFormulaMayGiveTheEmptyText(t *testing.T) {
	tn.Equal(t, "rows", drawn(t, withCells(`<c><v>1</v></c><c t="str"><f>""</f><v></v></c>`)), "1:1")
}

func TestAZeroThatAwaitsCalculationIsNoValue(t *testing.T) {
	book := withCells(`<c><f>3*50</f><v>0</v></c><c><v>0</v></c><c><f>1+1</f><v>2</v></c>`)
	book = book.replaced(mainPart, "</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`)
	tn.Equal(t, "rows", drawn(t, book), "1:=3*50,0,2")
}

func formatted(value, code string) parts {
	return withCells(`<c s="1"><v>`+value+`</v></c>`).
		replaced(stylesPart, "<cellXfs>", `<numFmts><numFmt numFmtId="14" formatCode='`+code+`'/></numFmts><cellXfs>`)
}

func TestAFormatTellsATimeFromANumber(t *testing.T) {
	for _, c := range []struct{ value, code, want string }{
		{"45717.354166666664", `yyyy\-mm\-dd hh:mm`, "2025-03-01 08:30:00"},
		{"45717", `[$-409]mmmm;@`, "2025-03-01"},
		{"45717.5", "h:mm", "2025-03-01 12:00:00"},
		{"0.333333333333333", "h:mm AM/PM", "08:00:00"},
		{"0.00001736111", "mm:ss.0", "00:00:01.5"},
		{"1.5", "[h]:mm", "36:00:00"},
		{"-0.0625", "[mm]", "-01:30:00"},
		{"80", `0" days"`, "80"},
		{"80", "[Red]0.00E+00", "80"},
		{"80", "General", "80"},
		{"0.25", "0%", "0.25"},
	} {
		tn.Equal(t, c.code, firstCell(t, formatted(c.value, c.code)).Text, c.want)
	}
}

func TestDatesMayCountFrom1904(t *testing.T) {
	book := withCells(`<c s="1"><v>44255</v></c>`).replaced(mainPart, "<sheets>", `<workbookPr date1904="1"/><sheets>`)
	tn.Equal(t, "date", firstCell(t, book).Text, "2025-03-01")
}

func TestAFormatMayShowAUnit(t *testing.T) {
	for code, want := range map[string]string{
		`#,##0" m"`:                    "m/1",
		`0.0\ \k\m;[Red]\-0.0`:         "km/1",
		`0.0 km`:                       "km/1",
		`General" Gb/s"_)`:             "Gb/s/1",
		`#,##0.0," km"`:                "km/1000",
		`#,##0,`:                       "/1",
		`"No. "0`:                      "/1",
		`0.00\ [$€-407]`:               "/1",
		`0%" used"`:                    "/1",
		`[>=1000]0.0," Tb/s";0" Gb/s"`: "/1",
	} {
		unit, divisor := firstCell(t, formatted("80000", code)).Unit()
		tn.Equal(t, code, fmt.Sprintf("%s/%g", unit, divisor), want)
	}
}

func TestEveryWritersHabitsGiveTheSameRows(t *testing.T) {
	const rows = `<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2"><v>7</v></c></row>`
	plain := withRows(rows)
	inUTF16 := maps.Clone(plain)
	inUTF16[stringsPart] = tn.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(
		`<?xml version="1.0" encoding="UTF-16"?>` + plain[stringsPart]))
	for habit, book := range map[string]parts{
		"plain":               plain,
		"UTF-16":              inUTF16,
		"a byte-order mark":   plain.replaced(sheetPart, "", "\ufeff"),
		"no addresses":        withRows(`<row/><row><c t="s"><v>0</v></c><c/><c><v>7</v></c></row>`),
		"no numbers of rows":  plain.replaced(sheetPart, `<row r="2">`, "<row>"),
		"an absolute target":  plain.replaced(relatedPart, `"worksheets/sheet1`, `"/XL/worksheets/Sheet1`),
		"strict":              plain.replaced(relatedPart, "schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
		"rows of an add-in":   plain.replaced(sheetPart, "</worksheet>", "<extLst><row><c><v>1</v></c></row></extLst></worksheet>"),
		"a namespace prefix":  withRows(strings.NewReplacer("</", "</x:", "<", "<x:").Replace(rows)),
		"indented by a human": withRows(strings.ReplaceAll(rows, "><", ">\n  <")),
	} {
		tn.Equal(t, habit, drawn(t, book), "2:Paris,,7")
	}
}

func TestSheetsComeInOrderWithTheirState(t *testing.T) {
	const longName = "Backbone links of the 2026 plan, final"
	book := withCells("<c><v>1</v></c>").
		replaced(mainPart, "<sheets>", `<bookViews><workbookView activeTab="3"/></bookViews><sheets>`+
			`<sheet name="Chart" r:id="chart"/><sheet name="Empty" r:id="empty"/>`+
			`<sheet name="Old" state="hidden" r:id="a"/><sheet name="`+longName+`" r:id="a"/>`).
		replaced(relatedPart, "</", related("chart", "chartsheet", "chart.xml")+related("empty", "worksheet", "empty.xml")+"</")
	book["xl/empty.xml"] = `<worksheet><sheetData><row><c s="1"/></row></sheetData></worksheet>`
	var got []string
	for _, s := range tn.Must(workbook.Read(book.zipped())) {
		got = append(got, fmt.Sprintf("%s hidden=%t active=%t", s.Name, s.Hidden, s.Active))
	}
	tn.Equal(t, "sheets", got, []string{
		"Old hidden=true active=false", longName + " hidden=false active=true", "Links hidden=false active=false",
	})
}

func TestCellsAreNamedAsInASpreadsheet(t *testing.T) {
	for column, want := range map[int]string{0: "A5", 25: "Z5", 26: "AA5", 701: "ZZ5", 16383: "XFD5"} {
		tn.Equal(t, "name", workbook.CellName(5, column), want)
		tn.Equal(t, want, int(firstCell(t, withCells(`<c r="`+want+`"><v>1</v></c>`)).Column), column)
	}
}
