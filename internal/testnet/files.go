package testnet

import (
	"archive/zip"
	"fmt"
	"html"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Corpus returns the folder of other tools' public files, which lies beside the
// repository and is no part of it. It skips the test if the folder is absent.
func Corpus(t testing.TB) string {
	t.Helper()
	root := Must(os.Getwd())
	for ; filepath.Dir(root) != root; root = filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
	}
	dir := filepath.Join(root, "..", "shared", "corpus")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("there is no corpus of other tools' files")
	}
	return dir
}

// TempFile writes a file for the length of a test, and returns its path.
func TempFile(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	OK(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// Encodings returns a text as various editors would save it.
func Encodings(text string) map[string]string {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	return map[string]string{
		"UTF-8": text, "BOM": "\ufeff" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16LE":         Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)),
		"UTF-16BE, no BOM": Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)),
		"Windows-1252":     Must(charmap.Windows1252.NewEncoder().String(crlf)),
	}
}

// Spreadsheets returns [Encodings] of a plain CSV table, and its other dialects.
func Spreadsheets(text string) map[string]string {
	all := Encodings(text)
	all["semicolons"] = strings.NewReplacer(",", ";", ".", ",").Replace(text)
	all["tabs"] = strings.ReplaceAll(text, ",", "\t")
	all["title and blank rows"] = "My table, from the survey\n\n" + strings.ReplaceAll(text, "\n", ",,\n,,,\n")
	all["sep line"] = "sep=;\n" + all["semicolons"]
	all["quoted"] = `"` + strings.TrimSuffix(strings.NewReplacer(",", `","`, "\n", "\"\n\"").Replace(text), `"`)
	all["blanks"] = strings.ReplaceAll(text, ",", " , ")
	all["workbook"] = Workbook("Notes", "From the survey", "Data", text)
	header, body, _ := strings.Cut(text, "\n")
	all["upper case"] = strings.ToUpper(header) + "\n" + body
	return all
}

// Workbook returns an .xlsx file of sheets, each given as a name and plain CSV. It is
// written by hand, as importers of eontest should not link a spreadsheet library.
func Workbook(namesAndTables ...string) string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	add := func(name, text string) { Must(io.WriteString(Must(archive.Create(name)), text)) }
	const schemas = "http://schemas.openxmlformats.org/"
	var sheets, links string
	for i := 0; i < len(namesAndTables); i += 2 {
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="r%[2]d"/>`, namesAndTables[i], i+1)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="%sofficeDocument/2006/relationships/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, schemas)
		add(fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1), "<worksheet><sheetData>"+sheetRows(namesAndTables[i+1])+"</sheetData></worksheet>")
	}
	add("xl/workbook.xml", fmt.Sprintf(`<workbook xmlns="%sspreadsheetml/2006/main" xmlns:r="%[1]sofficeDocument/2006/relationships"><sheets>%s</sheets></workbook>`, schemas, sheets))
	add("xl/_rels/workbook.xml.rels", `<Relationships xmlns="`+schemas+`package/2006/relationships">`+links+"</Relationships>")
	add("_rels/.rels", fmt.Sprintf(`<Relationships xmlns="%spackage/2006/relationships"><Relationship Id="r" Type="%[1]sofficeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>`, schemas))
	Must(0, archive.Close())
	return file.String()
}

func sheetRows(table string) string {
	var rows strings.Builder
	for i, line := range strings.Split(table, "\n") {
		fmt.Fprintf(&rows, `<row r="%d">`, i+1)
		for cell := range strings.SplitSeq(line, ",") {
			if _, err := strconv.ParseFloat(cell, 64); err == nil && cell[0] <= '9' {
				fmt.Fprintf(&rows, "<c><v>%s</v></c>", cell)
			} else {
				fmt.Fprintf(&rows, `<c t="inlineStr"><is><t>%s</t></is></c>`, html.EscapeString(cell))
			}
		}
		rows.WriteString("</row>")
	}
	return rows.String()
}
