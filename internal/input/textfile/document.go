package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
)

// Document is a user's file: a text, or the sheets of a workbook that are not empty.
type Document struct {
	// Text is the whole text, unless the file is a workbook or is being streamed.
	Text   string
	Sheets []Sheet

	stream io.Reader // the text, decoded, if it is being streamed
}

// Load reads a text as [ReadAll] does, or an Excel workbook.
func Load(r io.Reader) (Document, error) {
	return Stream(r, func(string) bool { return true })
}

// Stream is like [Load], but leaves a text unread unless needsWhole, which is shown its beginning,
// asks for it. So a table may be of any length, and [Document.Choose] can give it only once.
func Stream(r io.Reader, needsWhole func(beginning string) bool) (d Document, err error) {
	if r == nil {
		return d, errors.New("the reader is nil")
	}
	in := bufio.NewReader(r)
	switch {
	case isZip(in):
		d.Sheets, err = readWorkbook(in)
	case needsWhole(beginningOf(in)):
		d.Text, err = ReadAll(in)
	default:
		d.stream = Decode(in)
	}
	return d, err
}

// beginningOf returns the first few thousand bytes of a text, decoded. Any error comes again when
// the text is read.
func beginningOf(in *bufio.Reader) string {
	raw, _ := in.Peek(in.Size())
	text, _ := io.ReadAll(Decode(bytes.NewReader(raw)))
	return string(text)
}

func (d Document) textTable() *Table {
	if d.stream != nil {
		return NewTable(d.stream)
	}
	return NewTable(strings.NewReader(d.Text))
}

// SplitSheet splits a path of the form FILE.xlsx#SHEET. If a file has the whole path as its name, or
// no file has a part of it, the sheet is "".
func SplitSheet(path string) (file, sheet string) {
	if _, err := os.Stat(path); err == nil {
		return path, ""
	}
	for i, r := range path {
		if r != '#' {
			continue
		}
		if info, err := os.Stat(path[:i]); err == nil && !info.IsDir() {
			return path[:i], path[i+1:]
		}
	}
	return path, ""
}

// Open opens the file at a path that may end in #SHEET. It returns that sheet, or else the one that
// it is given.
func Open(path, givenSheet string) (file *os.File, sheet string, err error) {
	path, sheet = SplitSheet(path)
	if sheet == "" {
		sheet = givenSheet
	}
	file, err = os.Open(path)
	return file, sheet, err
}
