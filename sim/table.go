package sim

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/flexgrid-go/eon/spectrum"
)

// WriteTable writes the main metrics of the results for people to read. The layout may change, so
// programs should read [WriteCSV]. For a demand list, [WritePlans] tells more.
func WriteTable(w io.Writer, results []Result) error {
	aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(aligned, mainTable(results)+groupTables(results)); err != nil {
		return err
	}
	if err := aligned.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(w, footnotes(results))
	return err
}

// mainTable has a line for each result, with tabs between the cells. It has the columns of
// defragmentation, failures and bands only if some result needs them.
func mainTable(results []Result) string {
	hasRescues := slices.ContainsFunc(results, func(r Result) bool { return r.total.Rescued > 0 })
	hasFailures := slices.ContainsFunc(results, func(r Result) bool { return r.total.ServiceTime > 0 })
	bands := bandsOf(results)

	var text strings.Builder
	text.WriteString("strategy\tErlang\trequests\tblocking %\tvs. first\tbandwidth blocking %\tutilization %\thops\tfragments %\tns/decision")
	if hasRescues {
		text.WriteString("\trescued %\tmoved\tdelay")
	}
	if hasFailures {
		text.WriteString("\tinterrupted %\trestored %\tavailability %")
	}
	for _, band := range bands {
		text.WriteString("\t" + band + " band %")
	}
	text.WriteString("\n")

	for _, r := range results {
		load := fmt.Sprintf("%.6g", r.Load)
		if r.boundBlocking > 0 {
			fmt.Fprintf(&text, "%s\t%s\t-\t%.3g\t-\t-\t-\t-\t-\t-\n", r.Strategy, load, 100*r.boundBlocking)
			continue
		}
		if r.LoadHalfWidth > 0 {
			load += fmt.Sprintf(" ± %.2g", r.LoadHalfWidth)
		}
		mean := func(m Metric) float64 { return r.Estimate(m).Mean }
		fmt.Fprintf(&text, "%s\t%s\t%d", r.Strategy, load, r.Requests)
		fmt.Fprintf(&text, "\t%v\t%s\t%v",
			percent(r.Estimate(RequestBlocking)), compare(r, results).blockingDifference(), percent(r.Estimate(BandwidthBlocking)))
		fmt.Fprintf(&text, "\t%.1f\t%.2f\t%.2f\t%.0f", 100*mean(Utilization), mean(Hops), 100*mean(FragmentationRatio), mean(DecisionNs))
		if hasRescues {
			fmt.Fprintf(&text, "\t%.2f\t%.2f\t%.1f", 100*mean(Rescued), mean(Moved), mean(DelaySlots))
		}
		if hasFailures {
			availability := percent(r.Estimate(Availability))
			fmt.Fprintf(&text, "\t%.3g\t%.1f\t%.4f ± %.2g",
				100*mean(Interrupted), 100*mean(Restored), availability.Mean, availability.HalfWidth)
		}
		for _, band := range bands {
			fmt.Fprintf(&text, "\t%.1f", 100*r.bandUtilization(band).Mean)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// groupTables has a table for each result that has groups.
func groupTables(results []Result) string {
	by := breakdownOf(results)
	var text strings.Builder
	for _, r := range results {
		if len(r.total.Groups) == 0 {
			continue
		}
		fmt.Fprintf(&text, "\n%s at %.6g Erlang: Jain's fairness index is %.3f\n", r.Strategy, r.Load, r.Fairness())
		fmt.Fprintf(&text, "%s\trequests\tblocking %%\tvs. first\thops\n", by)
		for _, c := range compare(r, results).byGroup() {
			g := c.result
			fmt.Fprintf(&text, "%s\t%d\t%v\t%s\t%.2f\n",
				g.Group, g.Requests, percent(g.Estimate(RequestBlocking)), c.blockingDifference(), g.Estimate(Hops).Mean)
		}
	}
	return text.String()
}

// blockingDifference returns the cell of the column "vs. first".
func (c comparison) blockingDifference() string {
	difference, err := c.result.Difference(c.baseline, RequestBlocking)
	if err != nil {
		return "-"
	}
	return percent(difference).String()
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
			blocked := r.BlockedBy(reason)
			if blocked > 0 && reason != spectrum.NoSpectrum {
				fmt.Fprintf(&text, "%s at %g Erlang: %d %v\n", r.Strategy, r.Load, blocked, error(reason))
			}
		}
	}
	return text.String()
}
