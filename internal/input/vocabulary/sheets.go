package vocabulary

import (
	"slices"
	"strings"
)

// Subject is what a table is about. It lets the name of a workbook's sheet speak for or against it.
type Subject string

// The subjects, in the words that messages use.
const (
	Links   Subject = "links"
	Nodes   Subject = "nodes"
	Demands Subject = "demands"
	Formats Subject = "formats"
)

// subjectWords has the beginnings of the words that name a sheet for each subject.
var subjectWords = map[Subject][]string{
	Links:   {"link", "edge", "fiber", "fibre", "cable", "span", "distance", "length", "topolog", "adjacen"},
	Nodes:   {"node", "site", "cities", "location"},
	Demands: {"demand", "traffic", "request", "service", "trace", "order", "arrival"},
	Formats: {"format", "modulation", "mode", "transponder", "transceiver", "rate", "bitrate", "reach"},
}

// Names reports whether the name of a sheet says that it is about the subject.
func (s Subject) Names(sheet string) bool {
	return slices.ContainsFunc(Words(sheet), func(word string) bool {
		return slices.ContainsFunc(subjectWords[s], func(stem string) bool { return strings.HasPrefix(word, stem) })
	})
}

// NamesAnySubject reports whether the name of a sheet says what it is about.
func NamesAnySubject(sheet string) bool {
	for s := range subjectWords {
		if s.Names(sheet) {
			return true
		}
	}
	return false
}
