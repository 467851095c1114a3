package workbook

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

// readSharedStrings reads the table in which most writers keep each distinct text once.
func readSharedStrings(parts archive, name string) ([]string, error) {
	var all []string
	err := parts.parse(name, "sst", maxStringsBytes, func(p *parser, _ xml.StartElement) error {
		return p.eachChildNamed("si", func(xml.StartElement) error {
			text, err := readRichText(p)
			all = append(all, text)
			return err
		})
	})
	return all, err
}

// readRichText reads a string, which may be made of runs in different fonts. It leaves out the
// phonetic runs (rPh) that Japanese Excel keeps beside a name, as they are no part of the name.
func readRichText(p *parser) (string, error) {
	var whole strings.Builder
	appendText := func(xml.StartElement) error {
		text, err := p.text()
		whole.WriteString(text)
		return err
	}
	err := p.eachChild(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "t":
			return appendText(child)
		case "r":
			return p.eachChildNamed("t", appendText)
		}
		return nil
	})
	return tidy(whole.String()), err
}

var lineEnds = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")

// tidy turns a stored string into the text of a cell, on one line and with no blanks around it.
func tidy(stored string) string {
	text := unescape(stored)
	if strings.ContainsAny(text, "\r\n") {
		text = lineEnds.Replace(text)
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' })
}

// escapes matches a run of escaped UTF-16 code units. A run is taken whole, as one character may
// need two of them.
var escapes = regexp.MustCompile(`(?:_x[[:xdigit:]]{4}_)+`)

// unescape restores the characters that XML cannot hold, which are written as in _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for digits := range strings.FieldsFuncSeq(run, func(r rune) bool { return r == '_' || r == 'x' }) {
			unit, _ := strconv.ParseUint(digits, 16, 16) // The pattern lets only hexadecimal digits through.
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
