package sim

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/sim/internal/tracefile"
	"github.com/flexgrid-go/eon/spectrum"
)

const decisionHeadings = "request,source,target,outcome,route,mode,band,cores,first_slot,end_slot,n,m,snr_db,penalty_db,margin_db,service_label"

// WriteDecisions shows what a strategy did with each request. It runs the first replication of
// the first strategy at the first load. It writes CSV with a row for each lightpath that was set
// up and each request that was blocked, warm-up included. docs/formats.md describes the columns.
//
// A row has the route and the slots that the lightpath got when it was set up. For a demand list,
// it has those at the end of the run, after any moves, so that the rows together are a plan.
func WriteDecisions(ctx context.Context, w io.Writer, e Experiment) error {
	e.Contenders = e.Contenders[:min(len(e.Contenders), 1)]
	e.Loads = e.Loads[:min(len(e.Loads), 1)]
	e.Replications = 1
	e.Precision = 0
	e.ResultFile = ""
	e.Shard = Shard{}
	e.Progress = nil

	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	log := newDecisionLog(w)
	e.Observe = func(ev Event) {
		log.observe(ev)
		if err := log.out.Error(); err != nil {
			stop(err)
		}
	}
	_, err := Run(ctx, e)
	return cmp.Or(err, log.finish())
}

// decisionLog writes the rows of [WriteDecisions]. While the run may be a demand list, it holds
// the decisions back, as a later request may move an earlier one's lightpaths.
type decisionLog struct {
	out       *csv.Writer
	view      *spectrum.View
	requests  int64
	isDynamic bool // a request has had a finite holding time, so this is no demand list
	pending   []decision
}

type decision struct {
	number  int64 // from 1
	request spectrum.Request
	reason  spectrum.Reason      // if the request was blocked
	service spectrum.LightpathID // if it was carried
}

func newDecisionLog(w io.Writer) *decisionLog {
	l := &decisionLog{out: csv.NewWriter(w)}
	l.write(strings.Split(decisionHeadings, ","))
	return l
}

// finish writes the decisions that were held back, and returns the first error of any write.
func (l *decisionLog) finish() error {
	l.writePending()
	l.out.Flush()
	return l.out.Error()
}

func (l *decisionLog) observe(ev Event) {
	if ev.Kind != Provisioned && ev.Kind != Blocked {
		return
	}
	l.requests++
	l.view = ev.View
	l.pending = append(l.pending, decision{number: l.requests, request: ev.Request, reason: ev.Reason, service: ev.Grant.ID})
	if ev.Holding != Forever {
		l.isDynamic = true
	}
	if l.isDynamic {
		l.writePending()
	}
}

func (l *decisionLog) writePending() {
	for _, d := range l.pending {
		l.writeDecision(d)
	}
	l.pending = l.pending[:0]
}

// writeDecision writes the row of a blocked request, or a row for each lightpath of a carried one.
func (l *decisionLog) writeDecision(d decision) {
	t := l.view.Topology()
	request := []string{
		strconv.FormatInt(d.number, 10), tracefile.NodeCell(t, d.request.Source), tracefile.NodeCell(t, d.request.Target),
	}
	label := []string{textfile.Guard(d.request.Label())}
	if d.reason != 0 {
		l.write(slices.Concat(request, blockedCells(d.reason), label))
		return
	}
	for lp := range l.view.Siblings(d.service) {
		l.write(slices.Concat(request, carriedCells(l.view, lp), label))
	}
}

// write leaves any error in the CSV writer, which keeps it.
func (l *decisionLog) write(row []string) { _ = l.out.Write(row) }

// blockedCells is like carriedCells, for a request that was blocked.
func blockedCells(reason spectrum.Reason) []string {
	return []string{columnOf(reason), "", "", "", "", "", "", "", "", "", "", ""}
}

// carriedCells returns a lightpath's cells, from the outcome to the margin.
func carriedCells(v *spectrum.View, lp spectrum.Lightpath) []string {
	var n, m, penalty string
	quality := v.Quality(lp)
	if quality.PenaltyDB != 0 || !math.IsInf(quality.SNRdB, 0) { // a network with no physics has no figures
		penalty = decibelCell(quality.PenaltyDB)
	}
	if channel, err := v.Channel(lp.Block); err == nil { // an odd number of 6.25 GHz slots is no channel
		n, m = strconv.Itoa(channel.N), strconv.Itoa(channel.M)
	}
	band, _ := v.BandAt(lp.Block.Start)
	return []string{
		"carried",
		tracefile.NodeCell(v.Topology(), lp.Path.Nodes()...),
		textfile.Guard(lp.Mode.Name),
		textfile.Guard(band.Name),
		tracefile.NumberCell(slices.Collect(lp.Cores.All())),
		strconv.Itoa(lp.Block.Start), strconv.Itoa(lp.Block.End),
		n, m,
		decibelCell(quality.SNRdB), penalty, decibelCell(quality.MarginDB),
	}
}

// decibelCell returns an empty cell for an infinite figure, which stands for none.
func decibelCell(db float64) string {
	if math.IsInf(db, 0) {
		return ""
	}
	return strconv.FormatFloat(db, 'f', 3, 64)
}
