package tracefile

import (
	"strings"
	"sync"
	"unicode"
)

// Warner passes on each warning about one trace once, however often the trace is read. It is safe
// for concurrent use. A nil Warner drops the warnings.
type Warner struct {
	// mutex is held while report runs. So calls never overlap, and no reader yields an arrival while
	// another is still reporting the header.
	mutex   sync.Mutex
	report  func(warning string)
	isGiven map[string]bool // by kind
}

// NewWarner returns a Warner that calls report, or nil if report is nil.
func NewWarner(report func(warning string)) *Warner {
	if report == nil {
		return nil
	}
	return &Warner{report: report, isGiven: make(map[string]bool)}
}

// warn reports those of the warnings that are new, and not "".
func (w *Warner) warn(warnings ...string) { w.warnWith("", warnings...) }

// warnWith is like warn, and adds a remark to each warning.
func (w *Warner) warnWith(remark string, warnings ...string) { w.reportNew(kindOf, remark, warnings) }

// warnExactly is like warn, for a file that is read whole. Its warnings are the same each time, so
// two that differ only in a number are about different things.
func (w *Warner) warnExactly(warnings ...string) {
	w.reportNew(func(text string) string { return text }, "", warnings)
}

func (w *Warner) reportNew(kindOf func(string) string, remark string, warnings []string) {
	if w == nil {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, text := range warnings {
		if kind := kindOf(text); text != "" && !w.isGiven[kind] {
			w.isGiven[kind] = true
			w.report(text + remark)
		}
	}
}

// kindOf returns a warning without its numbers. A count of rows depends on how far the trace was
// read, and must not make the warning a new one.
func kindOf(warning string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, warning)
}
