package textfile

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Limits on a workbook, unpacked. Sheets are streamed, but every other part is parsed
// whole, at up to a hundred times its size.
const (
	maxSheetBytes   = 16 << 20
	maxStringsBytes = 8 << 20
	maxPartBytes    = 2 << 20
	maxSheets       = 100
	// A row is unpacked whole, with a copy of each shared string that it names.
	maxRowBytes, maxStringBytes = 256 << 10, 16 << 10
)

// Sheet is a table of a workbook, as CSV. Its lines are the sheet's rows.
type Sheet struct {
	Name   string
	Hidden bool
	text   string
}

// Table reads the sheet from its top.
func (s Sheet) Table() *Table { return newTable(strings.NewReader(s.text), ',') }

func isZip(in *bufio.Reader) bool {
	head, _ := in.Peek(4) // an error comes again with the next read
	return string(head) == "PK\x03\x04"
}

func readWorkbook(r io.Reader) (sheets []Sheet, err error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err == nil {
		err = checkParts(data)
	}
	if err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil { // the library trusts what it parses
			err = fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: 4 * MaxBytes, UnzipXMLSizeLimit: MaxBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { _ = book.Close() }()
	names, room := book.GetSheetList(), maxCells
	if len(names) > maxSheets {
		return nil, fmt.Errorf("the workbook exceeds the limit of %d sheets", maxSheets)
	}
	for _, name := range names {
		s := Sheet{Name: name}
		if visible, _ := book.GetSheetVisible(name); !visible { // it has just been listed
			continue
		}
		if s.text, err = sheetText(book, name, &room); err != nil {
			return nil, s.Locate(err)
		} else if strings.Trim(s.text, ",\n ") != "" {
			sheets = append(sheets, s)
		}
	}
	if sheets == nil {
		return nil, errors.New("the workbook is empty")
	}
	return sheets, nil
}

// checkParts trusts the sizes in the directory, as package zip unpacks no more than they say.
func checkParts(data []byte) error {
	if len(data) > MaxBytes {
		return fmt.Errorf("the file exceeds the limit of %d MiB", MaxBytes>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("this is not text, nor a whole workbook: %w", err)
	}
	var sheets, all uint64
	isWorkbook := false
	for _, part := range archive.File {
		name, size, limit := strings.ToLower(part.Name), min(part.UncompressedSize64, MaxBytes+1), uint64(maxPartBytes)
		isWorkbook = isWorkbook || strings.HasSuffix(name, "workbook.xml")
		endTag, longest := "", 0
		switch all += size; {
		case strings.HasPrefix(name, "xl/worksheets/") && !strings.Contains(name, "_rels"):
			sheets += size
			size, limit, endTag, longest = sheets, maxSheetBytes, "row>", maxRowBytes
		case strings.HasSuffix(name, "sharedstrings.xml"):
			limit, endTag, longest = maxStringsBytes, "si>", maxStringBytes
		case strings.HasPrefix(name, "xl/media/"):
			limit = MaxBytes
		}
		if size > limit || all > MaxBytes {
			return fmt.Errorf("unpacked, the workbook exceeds a limit (%d MiB at %s): save its tables as CSV", limit>>20, Quote(part.Name))
		}
		if endTag != "" && hasLongerItem(part, endTag, longest) {
			return fmt.Errorf("a row or a cell of the workbook exceeds the limit of %d KiB: save its tables as CSV", longest>>10)
		}
	}
	if !isWorkbook {
		return errors.New("this is not text, nor an .xlsx workbook: unpack an archive, and save a spreadsheet as .xlsx or CSV")
	}
	return nil
}

func hasLongerItem(part *zip.File, endTag string, longest int) bool {
	r, err := part.Open()
	if err != nil {
		return false // the library will say what is damaged
	}
	defer func() { _ = r.Close() }()
	text, _ := io.ReadAll(r)
	text = text[:max(bytes.LastIndex(text, []byte(endTag)), 0)] // styles of the page may follow
	for item := range bytes.SplitSeq(text, []byte(endTag)) {
		if len(item) > longest {
			return true
		}
	}
	return false
}

// sheetText counts its rows and cells, the empty ones too, against room.
func sheetText(book *excelize.File, name string, room *int) (string, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return "", err
	}
	defer func() { _ = rows.Close() }()
	var text strings.Builder
	tidy := strings.NewReplacer(`"`, `""`, "\r\n", " ", "\n", " ", "\r", " ")
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true}) // a number as it is, not as it is shown
		if err != nil {
			return "", err
		}
		for _, cell := range cells {
			if strings.ContainsAny(cell, ",\"\r\n") {
				cell = `"` + tidy.Replace(cell) + `"`
			}
			if text.WriteString(cell + ","); text.Len() > MaxBytes {
				break
			}
		}
		text.WriteByte('\n')
		if *room -= len(cells) + 1; *room < 0 || text.Len() > MaxBytes {
			return "", fmt.Errorf("the workbook exceeds the limit of %d cells or %d MiB of text", maxCells, MaxBytes>>20)
		}
	}
	*room -= text.Len() / 8
	return text.String(), rows.Error()
}

// Locate puts the name of the sheet before an error.
func (s Sheet) Locate(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("sheet %s: %w", Quote(s.Name), err)
}
