package linesystem

import (
	"fmt"
	"strings"
)

// Limits that keep the warnings short, however much a file has to warn of.
const (
	maxNames    = 3
	maxSubjects = 30
)

// Notes gathers warnings about elements, so that all the elements with one problem share one line.
// The zero Notes is empty and ready for use.
type Notes struct {
	subjects []*subject // in the order of their first mention
	byText   map[string]*subject
	isCut    bool
}

// subject is one problem, and the elements that have it.
type subject struct {
	text       string
	firstNames []string
	names      map[string]bool
}

// Add notes that the named element has a problem. It counts each element once.
func (n *Notes) Add(problem, name string) {
	s := n.byText[problem]
	if s == nil {
		if len(n.subjects) == maxSubjects {
			n.isCut = true
			return
		}
		if n.byText == nil {
			n.byText = map[string]*subject{}
		}
		s = &subject{text: problem, names: map[string]bool{}}
		n.byText[problem] = s
		n.subjects = append(n.subjects, s)
	}
	if !s.names[name] && len(s.firstNames) < maxNames {
		s.firstNames = append(s.firstNames, fmt.Sprintf("%.100q", name))
	}
	s.names[name] = true
}

// Warnings returns a line for each problem, with the first few elements and the number of the rest.
func (n *Notes) Warnings() []string {
	var lines []string
	for _, s := range n.subjects {
		line := s.text + ": " + strings.Join(s.firstNames, ", ")
		if rest := len(s.names) - len(s.firstNames); rest > 0 {
			line += fmt.Sprintf(" and %d more", rest)
		}
		lines = append(lines, line)
	}
	if n.isCut {
		lines = append(lines, "further warnings about elements are left out")
	}
	return lines
}
