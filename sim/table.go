package sim

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/flexgrid-go/eon/spectrum"
)

// WriteTable writes the main metrics for people to read. The layout may change.
func WriteTable(w io.Writer, results []Result) error {
	rescues := slices.ContainsFunc(results, func(r Result) bool { return r.total.Rescued > 0 })
	cuts := slices.ContainsFunc(results, func(r Result) bool { return r.total.ServiceTime > 0 })
	var text strings.Builder
	text.WriteString("strategy\tErlang\trequests\tblocking %\tvs. first\tbandwidth blocking %\tutilization %\thops\tfragments %\tns/decision")
	if rescues {
		text.WriteString("\trescued %\tmoved\tdelay")
	}
	if cuts {
		text.WriteString("\tinterrupted %\trestored %\tavailability %")
	}
	bands := bandsOf(results)
	for _, band := range bands {
		text.WriteString("\t" + band + " band %")
	}
	text.WriteString("\n")
	for _, r := range results {
		mean := func(m Metric) float64 { return r.Estimate(m).Mean }
		load, versus := fmt.Sprintf("%.6g", r.Load), line{r, baseline(results, r)}.versus()
		if r.least > 0 {
			fmt.Fprintf(&text, "%s\t%s\t-\t%.3g\t-\t-\t-\t-\t-\t-\n", r.Strategy, load, 100*r.least)
			continue
		}
		if r.LoadHalfWidth > 0 {
			load += fmt.Sprintf(" ± %.2g", r.LoadHalfWidth)
		}
		fmt.Fprintf(&text, "%s\t%s\t%d\t%v\t%s\t%v\t%.1f\t%.2f\t%.2f\t%.0f", r.Strategy, load, r.Requests,
			percent(r.Estimate(RequestBlocking)), versus, percent(r.Estimate(BandwidthBlocking)),
			100*mean(Utilization), mean(Hops), 100*mean(FragmentationRatio), mean(DecisionNs))
		if rescues {
			fmt.Fprintf(&text, "\t%.2f\t%.2f\t%.1f", 100*mean(Rescued), mean(Moved), mean(DelaySlots))
		}
		if a := percent(r.Estimate(Availability)); cuts {
			fmt.Fprintf(&text, "\t%.3g\t%.1f\t%.4f ± %.2g", 100*mean(Interrupted), 100*mean(Restored), a.Mean, a.HalfWidth)
		}
		for _, band := range bands {
			fmt.Fprintf(&text, "\t%.1f", 100*r.inBand(band).Mean)
		}
		text.WriteString("\n")
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, text.String()); err != nil {
		return err
	}
	if _, err := io.WriteString(table, groupTable(results)); err != nil {
		return err
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(w, footnotes(results))
	return err
}

// groupTable follows the totals, if there is a breakdown.
func groupTable(results []Result) string {
	by := breakdownOf(results)
	var text strings.Builder
	for _, r := range results {
		if len(r.total.Groups) == 0 {
			continue
		}
		fmt.Fprintf(&text, "\n%s at %.6g Erlang: Jain's fairness index is %.3f\n%s\trequests\tblocking %%\tvs. first\thops\n", r.Strategy, r.Load, r.Fairness(), by)
		for _, l := range linesOf(results, r) {
			g := l.result
			fmt.Fprintf(&text, "%s\t%d\t%v\t%s\t%.2f\n", g.Group, g.Requests, percent(g.Estimate(RequestBlocking)), l.versus(), g.Estimate(Hops).Mean)
		}
	}
	return text.String()
}

func (l line) versus() string {
	if d, err := l.result.Difference(l.baseline, RequestBlocking); err == nil {
		return percent(d).String()
	}
	return "-"
}

func percent(e Estimate) Estimate { return Estimate{100 * e.Mean, 100 * e.HalfWidth} }

// footnotes give the level of the intervals, and any blocking that is not for lack
// of spectrum, which is more often a mistake in the set-up.
func footnotes(results []Result) string {
	var text strings.Builder
	if len(results) > 0 {
		fmt.Fprintf(&text, "± is the half-width of the %.4g%% confidence interval. \"vs. first\" is the paired difference in blocking.\n", 100*results[0].confidence)
	}
	for _, r := range results {
		for _, reason := range spectrum.Reasons() {
			if n := r.BlockedBy(reason); n > 0 && reason != spectrum.NoSpectrum {
				fmt.Fprintf(&text, "%s at %g Erlang: %d %v\n", r.Strategy, r.Load, n, error(reason))
			}
		}
	}
	return text.String()
}
