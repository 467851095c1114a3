package textfile

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	// clockTime matches a time of day or a duration. Its groups are the sign, the hours, the
	// minutes, the seconds, and the A or P of AM or PM.
	clockTime = regexp.MustCompile(`(?i)^(-?)(\d{1,8}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:[ \x{a0}\x{202f}]?([ap])\.?m\.?)?$`)
	// yearFirstDate matches a date. Its groups are the year, the month, the day, the time of day,
	// and the signed hours and the minutes of the time zone.
	yearFirstDate = regexp.MustCompile(`(?i)^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]+(\d.*?) ?(?:Z|UTC|([-+]\d\d):?(\d\d)?)?)?$`)
	// yearLastDate matches a date such as 01/02/2025, which countries read in different ways.
	yearLastDate = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})($|[ ,T])`)
)

const secondsPerDay = 24 * 60 * 60

// Clock reads a time of day, a date or a duration, such as 08:30 or 2025-03-01 08:30, as seconds.
// If the cell holds none of these, isClock is false and there is no error. Errors call the value by
// the name in what.
//
// A time of day counts from midnight, and a date from the start of 1970. A date with no time zone
// is taken as UTC. Two numbers with a colon between them are hours and minutes.
func (t *Table) Clock(row Row, column int, what string) (seconds float64, isClock bool, err error) {
	// A workbook's dates and times need no code of their own, as their text is in these forms.
	cell := row.Cell(column)
	if !mayBeClock(cell) {
		return 0, false, nil
	}
	var isValid bool
	if parts := clockTime.FindStringSubmatch(cell); parts != nil {
		seconds, isValid = secondsOfTime(parts)
	} else if parts := yearFirstDate.FindStringSubmatch(cell); parts != nil {
		seconds, isValid = secondsOfDate(parts)
	} else if yearLastDate.MatchString(cell) {
		return 0, true, row.Errorf(column, "%s %s is ambiguous, as countries order the day and the month differently: "+
			"write the year first, as in 2025-03-01 08:30", what, Quote(cell))
	} else {
		return 0, false, nil
	}
	if !isValid {
		return 0, true, row.Errorf(column, "%s %s is not a valid date or time: write it as in 08:30 or 2025-03-01 08:30", what, Quote(cell))
	}
	return seconds, true, nil
}

// mayBeClock rules out a plain number quickly. A time has a colon, and a date has the same mark
// twice.
func mayBeClock(cell string) bool {
	var lastMark byte
	for i := range len(cell) {
		switch c := cell[i]; c {
		case ':':
			return true
		case '-', '/', '.':
			if c == lastMark {
				return true
			}
			lastMark = c
		}
	}
	return false
}

// secondsOfTime converts the groups of [clockTime], and reports whether there is such a time.
func secondsOfTime(parts []string) (float64, bool) {
	isNegative := parts[1] != ""
	hours, minutes, seconds := groupValue(parts[2]), groupValue(parts[3]), groupValue(parts[4])
	if halfOfDay := parts[5]; halfOfDay != "" {
		if isNegative || hours > 12 {
			return 0, false
		}
		if hours == 12 {
			hours = 0
		}
		if strings.EqualFold(halfOfDay, "p") {
			hours += 12
		}
	}
	total := float64(hours*3600) + float64(minutes*60) + seconds
	if isNegative {
		total = -total
	}
	return total, minutes < 60 && seconds < 60
}

// secondsOfDate converts the groups of [yearFirstDate], and reports whether there is such a date.
func secondsOfDate(parts []string) (float64, bool) {
	midnight, err := time.Parse("2006-1-2", strings.Join(parts[1:4], "-"))
	if err != nil {
		return 0, false
	}
	if parts[4] == "" {
		return float64(midnight.Unix()), true
	}
	timeParts := clockTime.FindStringSubmatch(parts[4])
	if timeParts == nil {
		return 0, false
	}
	sinceMidnight, isValid := secondsOfTime(timeParts)
	zoneMinutes := groupValue(parts[6])
	if strings.HasPrefix(parts[5], "-") {
		zoneMinutes = -zoneMinutes
	}
	zone := float64(groupValue(parts[5])*3600) + float64(zoneMinutes*60)
	return float64(midnight.Unix()) - zone + sinceMidnight, isValid && sinceMidnight <= secondsPerDay
}

// groupValue returns the number that a group of a pattern has matched, or 0 if the group is empty.
func groupValue(group string) float64 {
	if group == "" {
		return 0
	}
	x, _ := strconv.ParseFloat(strings.Replace(group, ",", ".", 1), 64) // The patterns let only numbers through.
	return x
}
