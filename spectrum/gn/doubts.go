package gn

import (
	"fmt"
	"maps"
	"slices"
)

// The range of the closed forms.
const (
	leastFiberLossDB = 10
	mostWidthTHz     = 13
)

// doubts sums up what deserves a warning, so that a network gets a few and not one a span.
type doubts struct {
	spans, short, widthTHz float64
	hopeless               int
	unknownTypes           map[string]bool
}

func (d *doubts) noteSpans(runs []run) {
	for _, r := range runs {
		if d.spans += r.count; r.Km*r.LossDBPerKm < leastFiberLossDB {
			d.short += r.count
		}
	}
}

func (d *doubts) noteLoad(l *load) { d.widthTHz = max(d.widthTHz, l.widthHz/1e12) }

func (d *doubts) warnings() (all []string) {
	if len(d.unknownTypes) > 0 {
		names := slices.Sorted(maps.Keys(d.unknownTypes))
		if len(names) > 5 {
			names = append(names[:5], "...")
		}
		all = append(all, fmt.Sprintf("the line lacks the fiber types %q, so its default fiber stands in", names))
	}
	if d.short > 0 {
		all = append(all, fmt.Sprintf("%.0f of %.0f spans are short (their fiber loses under %d dB), so their nonlinear interference is only a rough figure", d.short, d.spans, leastFiberLossDB))
	}
	if d.widthTHz > mostWidthTHz {
		all = append(all, fmt.Sprintf("the load is %.1f THz wide, and the model of Raman gain holds only to %d THz", d.widthTHz, mostWidthTHz))
	}
	if d.hopeless > 0 {
		all = append(all, fmt.Sprintf("%d links add more noise than there is signal, and are given an SNR of 0 dB", d.hopeless))
	}
	return all
}
