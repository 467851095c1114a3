package workbook

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
)

// sheetReader collects the rows and the merged ranges of one sheet.
type sheetReader struct {
	book   *book
	parser *parser
	rows   []Row
	merged []cellRange
	// at is the place of the last cell, from which a row or a cell that names no place follows.
	at address
	// cells has the values of the current row. It is reused, so that each row is allocated once.
	cells []Cell
}

// readSheet returns the rows of a part that have a value, with their merged cells filled.
func (b *book) readSheet(name string) ([]Row, error) {
	if b.parts.has(name) {
		b.used.sheetBytes += b.parts[partKey(name)].UncompressedSize64
	}
	if b.used.sheetBytes > maxSheetBytes {
		return nil, tooLarge(name, maxSheetBytes)
	}
	s := sheetReader{book: b}
	if err := b.parts.parse(name, "worksheet", maxSheetBytes, s.readWorksheet); err != nil {
		return nil, err
	}
	if err := fillMerged(s.rows, s.merged, &b.used); err != nil {
		return nil, err
	}
	return s.rows, b.used.addRows(s.rows)
}

func (s *sheetReader) readWorksheet(p *parser, _ xml.StartElement) error {
	s.parser = p
	return p.eachChild(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "sheetData":
			return p.eachChildNamed("row", s.readRow)
		case "mergeCells":
			return p.eachChildNamed("mergeCell", s.readMergedRange)
		}
		return nil
	})
}

func (s *sheetReader) readRow(element xml.StartElement) error {
	number := s.at.row + 1
	if given := attribute(element, "r"); given != "" {
		var err error
		number, err = strconv.Atoi(given)
		if err != nil || number <= s.at.row || number > maxRowNumber {
			return fmt.Errorf("row %.20q cannot follow row %d", given, s.at.row)
		}
	}
	s.at = address{row: number, column: -1}
	s.cells = s.cells[:0]
	if err := s.parser.eachChildNamed("c", s.readCell); err != nil {
		return err
	}
	if len(s.cells) > 0 {
		s.rows = append(s.rows, Row{Number: s.at.row, Cells: slices.Clone(s.cells)})
	}
	return nil
}

func (s *sheetReader) readCell(element xml.StartElement) error {
	if err := s.moveTo(attribute(element, "r")); err != nil {
		return err
	}
	stored, err := readStoredCell(s.parser, element)
	if err != nil {
		return err
	}
	cell, err := s.book.interpret(stored)
	if err != nil {
		return fmt.Errorf("cell %s: %w", CellName(s.at.row, s.at.column), err)
	}
	if cell.Text != "" {
		cell.Column = int32(s.at.column)
		s.cells = append(s.cells, cell)
	}
	return nil
}

// moveTo goes on to the cell with a name, or for "" to the next cell of the row.
func (s *sheetReader) moveTo(name string) error {
	if name == "" {
		s.at.column++
		if s.at.column >= maxColumns {
			return fmt.Errorf("row %d exceeds the limit of %d cells", s.at.row, maxColumns)
		}
		return nil
	}
	next, isValid := parseAddress(name)
	// A row that gave no number learns it from its first cell.
	isInRow := next.row == s.at.row || next.row > s.at.row && s.at.column < 0
	if !isValid || !isInRow || next.column <= s.at.column {
		return fmt.Errorf("cell %.20q is out of place in row %d", name, s.at.row)
	}
	s.at = next
	return nil
}

func (s *sheetReader) readMergedRange(element xml.StartElement) error {
	name := attribute(element, "ref")
	merged, isValid := parseRange(name)
	if !isValid {
		return fmt.Errorf("the merged cells %.40q are not a range", name)
	}
	s.merged = append(s.merged, merged)
	return nil
}
