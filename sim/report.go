package sim

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/flexgrid-go/eon/internal/textfile"
	"github.com/flexgrid-go/eon/sim/internal/stats"
	"github.com/flexgrid-go/eon/spectrum"
)

func formatFloat(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func columnOf(reason spectrum.Reason) string { return strings.ReplaceAll(reason.String(), " ", "_") }

// WriteCSV writes a header and a row for each result. The columns are strategy,
// load, requests and blocked; each [Metric] up to [DelaySlots], followed by its half-width
// under the same name with "_ci"; the requests blocked for each reason up to search_limit;
// replications; load_ci; rbp_diff and bbp_diff with their "_ci", which are the
// [Result.Difference] from the first strategy at the same load; and then the other reasons
// and metrics, with those of bands before [SlotBlocking]. Later releases may add columns at the end.
func WriteCSV(w io.Writer, results []Result) error {
	rows := [][]string{csvRow(results, Result{}).header}
	for _, r := range results {
		rows = append(rows, csvRow(results, r).cells)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

type row struct{ header, cells []string }

func (r *row) add(name, cell string) {
	r.header, r.cells = append(r.header, name), append(r.cells, cell)
}

func (r *row) addEstimate(name string, e Estimate) {
	r.add(name, formatFloat(e.Mean))
	r.add(name+"_ci", formatFloat(e.HalfWidth))
}

func csvRow(all []Result, r Result) (row row) {
	addMetrics := func(metrics []Metric) {
		for _, m := range metrics {
			row.addEstimate(string(m), r.Estimate(m))
		}
	}
	addReasons := func(reasons []spectrum.Reason) {
		for _, reason := range reasons {
			row.add(columnOf(reason), fmt.Sprint(r.BlockedBy(reason)))
		}
	}
	later, last := slices.Index(Metrics(), Interrupted), slices.Index(Metrics(), SlotBlocking)
	row.add("strategy", textfile.Guard(r.Strategy))
	row.add("load", formatFloat(r.Load))
	row.add("requests", fmt.Sprint(r.Requests))
	row.add("blocked", fmt.Sprint(r.Blocked))
	addMetrics(Metrics()[:later])
	addReasons(spectrum.Reasons()[:stats.FirstReasons])
	row.add("replications", fmt.Sprint(r.Replications))
	row.add("load_ci", formatFloat(r.LoadHalfWidth))
	for _, m := range []Metric{RequestBlocking, BandwidthBlocking} {
		d, _ := r.Difference(baseline(all, r), m) // 0 if r is the baseline
		row.addEstimate(string(m)+"_diff", d)
	}
	addReasons(spectrum.Reasons()[stats.FirstReasons:])
	addMetrics(Metrics()[later:last])
	for _, band := range bandsOf(all) {
		row.addEstimate(string(BandUtilization(band)), r.inBand(band))
	}
	addMetrics(Metrics()[last:])
	return row
}

func bandsOf(results []Result) (bands []string) {
	for _, r := range results {
		for _, band := range r.bands {
			if !slices.Contains(bands, band) {
				bands = append(bands, band)
			}
		}
	}
	return bands
}

// inBand is 0 for a band that r does not have.
func (r Result) inBand(band string) (e Estimate) {
	if r.has(BandUtilization(band)) {
		e = r.Estimate(BandUtilization(band))
	}
	return e
}

// baseline returns the first result of another strategy at r's load, if that comes
// before r, and otherwise the zero Result.
func baseline(results []Result, r Result) Result {
	if i := slices.IndexFunc(results, func(o Result) bool { return o.Load == r.Load }); i >= 0 && results[i].Strategy != r.Strategy {
		return results[i]
	}
	return Result{}
}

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
		load, versus := fmt.Sprintf("%.6g", r.Load), "-"
		if r.least > 0 {
			fmt.Fprintf(&text, "%s\t%s\t-\t%.3g\t-\t-\t-\t-\t-\t-\n", r.Strategy, load, 100*r.least)
			continue
		}
		if r.LoadHalfWidth > 0 {
			load += fmt.Sprintf(" ± %.2g", r.LoadHalfWidth)
		}
		if d, err := r.Difference(baseline(results, r), RequestBlocking); err == nil {
			versus = percent(d).String()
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
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(w, footnotes(results))
	return err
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
