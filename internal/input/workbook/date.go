package workbook

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// A workbook stores a date as a serial number, which counts days, and a time as a fraction of a day.
const (
	millisecondsPerDay = 24 * 60 * 60 * 1000
	// These are the serial numbers of 1970-01-01 in the two date systems. Excel takes 1900 for a
	// leap year, so it shows the days before March 1900 one day later than we do.
	unixDayFrom1900 = 25569
	unixDayFrom1904 = 24107
	// lastSerial is the last day of the year 9999.
	lastSerial = 2958465
	// A format that shows only the time of day may hide a date. A serial number of over ten years
	// is taken for a date, and a smaller one for a time that has run past midnight.
	longestTimeInDays = 3653
)

// serialCell turns a serial number into a cell of kind Time. It rounds to a millisecond, which is
// the finest that a spreadsheet shows, because a third of a day is not exact in binary.
func serialCell(days float64, shows display, from1904 bool) Cell {
	if math.Abs(days) > lastSerial {
		return Cell{Kind: Error, Text: "########"} // This is how a spreadsheet shows it.
	}
	milliseconds := int64(math.Round(days * millisecondsPerDay))
	if shows == showsDuration || shows == showsTimeOfDay && days <= longestTimeInDays {
		return Cell{Kind: Time, Text: durationText(milliseconds)}
	}
	unixDay := int64(unixDayFrom1900)
	if from1904 {
		unixDay = unixDayFrom1904
	}
	date := time.UnixMilli(milliseconds - unixDay*millisecondsPerDay).UTC()
	if milliseconds%millisecondsPerDay == 0 {
		return Cell{Kind: Time, Text: date.Format(time.DateOnly)}
	}
	return Cell{Kind: Time, Text: date.Format("2006-01-02 15:04:05.999")}
}

// durationText writes hours, minutes and seconds. The hours may be more than 24.
func durationText(milliseconds int64) string {
	if milliseconds < 0 {
		return "-" + durationText(-milliseconds)
	}
	const perHour = 60 * 60 * 1000
	withinHour := time.UnixMilli(milliseconds % perHour).UTC().Format("04:05.999")
	return fmt.Sprintf("%02d:%s", milliseconds/perHour, withinHour)
}

// isoCell reads a cell that stores a date, a time or a duration in ISO 8601, as strict workbooks do.
func isoCell(value string, shows display) (Cell, error) {
	if hoursAndSoOn, isDuration := strings.CutPrefix(value, "PT"); isDuration {
		if duration, err := time.ParseDuration(strings.ToLower(hoursAndSoOn)); err == nil {
			return serialCell(duration.Hours()/24, showsDuration, false), nil
		}
	}
	if clock, err := time.Parse(time.TimeOnly, strings.Trim(value, "TZ")); err == nil {
		sinceMidnight := clock.Sub(clock.Truncate(24 * time.Hour))
		return serialCell(sinceMidnight.Hours()/24, showsDuration, false), nil
	}
	for _, layout := range []string{"2006-01-02T15:04:05", time.RFC3339, time.DateOnly, "2006-01-02T15:04"} {
		if date, err := time.Parse(layout, value); err == nil {
			days := float64(date.Round(time.Millisecond).UnixMilli())/millisecondsPerDay + unixDayFrom1900
			return serialCell(days, shows, false), nil
		}
	}
	return Cell{}, fmt.Errorf("%.40q is not a date", value)
}
