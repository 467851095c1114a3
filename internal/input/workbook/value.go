package workbook

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// storedCell is a cell as the XML has it.
type storedCell struct {
	// valueType is the attribute t, and style the attribute s.
	valueType, style     string
	value, formula       string
	hasValue, hasFormula bool
	// inline is the text of a cell that holds its own string.
	inline string
}

func readStoredCell(p *parser, element xml.StartElement) (storedCell, error) {
	c := storedCell{valueType: attribute(element, "t"), style: attribute(element, "s")}
	err := p.eachChild(func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "v":
			c.hasValue = true
			c.value, err = p.text()
		case "is":
			c.hasValue = true
			c.inline, err = readRichText(p)
		case "f":
			c.hasFormula = true
			c.formula, err = p.text()
		}
		return err
	})
	c.value = strings.TrimSpace(c.value)
	return c, err
}

// interpret gives a cell its kind and its text. The text of an empty cell is "".
func (b *book) interpret(c storedCell) (Cell, error) {
	switch {
	case b.isUncomputed(c):
		return Cell{Kind: Uncomputed, Text: "=" + tidy(c.formula)}, nil
	case c.value == "":
		return Cell{Kind: Text, Text: c.inline}, nil
	}
	switch c.valueType {
	case "", "n":
		return b.numberCell(c)
	case "s":
		index, err := strconv.Atoi(c.value)
		if err != nil || index < 0 || index >= len(b.sharedStrings) {
			return Cell{}, fmt.Errorf("there is no shared string %.20q", c.value)
		}
		return Cell{Kind: Text, Text: b.sharedStrings[index]}, nil
	case "str", "inlineStr":
		return Cell{Kind: Text, Text: tidy(c.value)}, nil
	case "b":
		truth, err := strconv.ParseBool(c.value)
		if err != nil {
			return Cell{}, fmt.Errorf("%.20q is neither true nor false", c.value)
		}
		return Cell{Kind: Boolean, Text: strings.ToUpper(strconv.FormatBool(truth))}, nil
	case "e":
		return Cell{Kind: Error, Text: c.value}, nil
	case "d":
		return isoCell(c.value, b.formatOf(c).shows)
	}
	return Cell{}, fmt.Errorf("the type %.20q is unknown", c.valueType)
}

// isUncomputed reports whether a cell is a formula that no spreadsheet has worked out. Libraries
// write such cells: openpyxl stores an empty value, and XlsxWriter stores 0 and asks for the
// workbook to be calculated when it is opened.
func (b *book) isUncomputed(c storedCell) bool {
	switch {
	case !c.hasFormula:
		return false
	case c.valueType == "str", c.valueType == "inlineStr":
		return !c.hasValue // The empty text is a result like any other.
	}
	return c.value == "" || c.value == "0" && b.awaitsCalculation
}

func (b *book) numberCell(c storedCell) (Cell, error) {
	x, err := strconv.ParseFloat(c.value, 64)
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return Cell{Kind: Text, Text: c.value}, nil // It then means what it would in a CSV file.
	} else if err != nil {
		return Cell{}, fmt.Errorf("%.20q is not a number", c.value)
	}
	format := b.formatOf(c)
	if format.shows != showsNumber {
		return serialCell(x, format.shows, b.from1904), nil
	}
	cell := Cell{Kind: Number, Text: shortest(x)}
	if format.unit != "" {
		cell.format = format
	}
	return cell, nil
}

// formatOf returns the number format of a cell. Like a spreadsheet, it takes a style that does not
// exist for the general one.
func (b *book) formatOf(c storedCell) *numberFormat {
	index := 0
	if c.style != "" {
		index, _ = strconv.Atoi(c.style) // What is no number gives 0, which is the default style.
	}
	if index < 0 || index >= len(b.formats) {
		return &numberFormat{}
	}
	return b.formats[index]
}

// shortest writes a number with the fewest digits that give it back. It uses an exponent only for
// extreme numbers, as a number may also be the name of a node.
func shortest(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 1e-9, size >= 1e21:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
