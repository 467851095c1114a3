package textfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Document is a file that was read whole: a text, or the sheets of a workbook that are
// neither hidden nor empty.
type Document struct {
	Text   string
	Sheets []Sheet
}

// Load reads a text as [ReadAll] does, or an Excel workbook.
func Load(r io.Reader) (d Document, err error) {
	if r == nil {
		return d, errors.New("the reader is nil")
	}
	in := bufio.NewReader(r)
	if isZip(in) {
		d.Sheets, err = readWorkbook(in)
	} else {
		d.Text, err = ReadAll(in)
	}
	return d, err
}

// EachTable calls read with the one table of a text file, or with the sheets of a workbook in turn
// until read returns nil. If read fails on every sheet, EachTable returns the error of the first.
func (d Document) EachTable(read func(*Table) error) (first error) {
	if d.Sheets == nil {
		return read(NewTable(strings.NewReader(d.Text)))
	}
	for _, s := range d.Sheets {
		err := read(s.Table())
		if err == nil {
			return nil
		}
		first = cmp.Or(first, s.Locate(err))
	}
	return first
}

// Locate puts the name of the sheet before an error.
func (s Sheet) Locate(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("sheet %s: %w", Quote(s.Name), err)
}

// Stream calls read with the table in r, as [Document.EachTable] does. It does not hold a text file
// in memory whole, so the file may be of any length.
func Stream(r io.Reader, read func(*Table) error) error {
	in := bufio.NewReader(r)
	if !isZip(in) {
		return read(NewTable(Decode(in)))
	}
	sheets, err := readWorkbook(in)
	if err != nil {
		return err
	}
	return Document{Sheets: sheets}.EachTable(read)
}
