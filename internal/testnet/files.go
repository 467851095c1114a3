package testnet

import (
	"os"
	"path/filepath"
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
	header, body, _ := strings.Cut(text, "\n")
	all["upper case"] = strings.ToUpper(header) + "\n" + body
	return all
}
