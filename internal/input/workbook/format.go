package workbook

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// display is what a number format makes of a number. It is all that tells a date from a length.
type display uint8

const (
	showsNumber display = iota
	showsDate           // with or without a time of day
	showsTimeOfDay
	showsDuration
)

// numberFormat is what the format of a cell says about the meaning of its number.
type numberFormat struct {
	shows display
	// unit is the text that follows the number, and divisor is what the number is divided by
	// before it is shown. The divisor is set only if there is a unit.
	unit    string
	divisor float64
}

// stylesXML is the part of a workbook that has its formats.
type stylesXML struct {
	Custom []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		FormatID int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// readFormats returns the number format of each style.
func readFormats(parts archive, name string) ([]*numberFormat, error) {
	styles, err := decodePart[stylesXML](parts, name, "styleSheet")
	if err != nil {
		return nil, err
	}
	byID := make(map[int]*numberFormat)
	for _, custom := range styles.Custom {
		format := parseFormat(custom.Code)
		byID[custom.ID] = &format
	}
	formats := make([]*numberFormat, len(styles.Styles))
	for i, style := range styles.Styles {
		if byID[style.FormatID] == nil {
			byID[style.FormatID] = &numberFormat{shows: builtInDisplay(style.FormatID)}
		}
		formats[i] = byID[style.FormatID]
	}
	return formats, nil
}

// builtInDisplay knows the formats that a workbook need not spell out (ECMA-376 part 1, 18.8.30).
// Those from 27 to 36 and from 50 to 58 are East Asian, and those from 71 are Thai.
func builtInDisplay(id int) display {
	switch id {
	case 46, 79:
		return showsDuration
	case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80:
		return showsTimeOfDay
	case 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81:
		return showsDate
	}
	return showsNumber
}

var (
	// formatToken matches one piece of a format code (18.8.31): quoted text, a remark in brackets,
	// a character after \, _ or *, a keyword, or a single character.
	formatToken = regexp.MustCompile(`(?is)"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|e[-+]|.`)
	// elapsedTime matches the mark of a duration, as in [h]:mm.
	elapsedTime = regexp.MustCompile(`(?i)^\[(h+|m+|s+)\]$`)
)

// maxFormatTokens is more than any real format has, as Excel allows only 255 characters.
const maxFormatTokens = 255

// parseFormat reads a format code, such as yyyy-mm-dd or #,##0" m". It looks only at the first
// section, as the others are for negative numbers, zero and text.
func parseFormat(code string) numberFormat {
	var section []string
	for _, token := range formatToken.FindAllString(code, maxFormatTokens) {
		if token == ";" {
			break
		}
		section = append(section, token)
	}
	if shows := displayOf(section); shows != showsNumber {
		return numberFormat{shows: shows}
	}
	return unitFormat(section)
}

func isDigitPlaceholder(token string) bool {
	return token == "0" || token == "#" || token == "?" || strings.EqualFold(token, "general")
}

// displayOf looks for the letters of a date or a time. It stops at the first digit, so that the m
// of an unquoted 0.0 km is not taken for a month.
func displayOf(section []string) display {
	var hasDay, hasTime, hasMonthOrMinute bool
	for _, token := range section {
		if elapsedTime.MatchString(token) {
			return showsDuration
		}
		if isDigitPlaceholder(token) {
			break
		}
		switch strings.ToLower(token) {
		case "y", "d":
			hasDay = true
		case "h", "s", "am/pm":
			hasTime = true
		case "m":
			hasMonthOrMinute = true
		}
	}
	switch {
	case hasDay, hasMonthOrMinute && !hasTime:
		return showsDate
	case hasTime:
		return showsTimeOfDay
	}
	return showsNumber
}

// unitFormat finds the text that a format shows after the last digit.
func unitFormat(section []string) numberFormat {
	text, divisor, hasDigits := "", 1.0, false
	for _, token := range section {
		switch {
		case isDigitPlaceholder(token):
			text, divisor, hasDigits = "", 1, true
		case token == "," && text == "":
			divisor *= 1000 // Each comma after the digits shows the number in thousands.
		case token == "%":
			return numberFormat{} // The stored fraction is the number that a reader wants.
		case strings.HasPrefix(token, "[<"), strings.HasPrefix(token, "[>"), strings.HasPrefix(token, "[="):
			return numberFormat{} // The unit then depends on the number.
		case token == "." && text == "", token[0] == '[', token[0] == '_', token[0] == '*':
			// A decimal point, a color and padding are no part of a unit.
		default:
			text += strings.Trim(token, `"\`)
		}
	}
	unit := strings.TrimSpace(text)
	if first, _ := utf8.DecodeRuneInString(unit); !hasDigits || !unicode.IsLetter(first) {
		return numberFormat{}
	}
	return numberFormat{unit: unit, divisor: divisor}
}
