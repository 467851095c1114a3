package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/spectrum"
)

const (
	ff, fs, as     = "sfps-lbr-ff", "sfps-lbr-fs", "sfps-lbr-as"
	fsBack, asBack = fs + "-fallback", as + "-fallback"
	mhr, mir       = "sfps-mhr-ff", "sfps-mir-ff"
	msp, spv       = "msp-lbr-ff", "spv-lbr-ff"
	eq1            = sim.SlotBlocking
	wangRequests   = 30_000
)

func list(strategies ...string) string { return strings.Join(strategies, " ") }

func wang(p *page) {
	p.heading("Wang et al.: mixed line rates", `"A study on the Dynamic Routing and Spectrum Allocation in Elastic Optical Networks with
Mixed Line Rates". Scenarios mlr-usnet and mlr-nsfnet (the paper's TOPO-15 exists only as a
figure); 30,000 requests a replication (200,000 on NSFNET; 10,000 for the lightest load and for times).
Blocking is weighted by slots, as in the paper's Eq. 1. The paper calls loads above 850 Erlang
heavy. Unless a row says otherwise, routing is SFPS with LBR.

Much of what ksp-ff blocks here is out of reach on all its three paths, at any load. So the
claims are judged against "ksp-ff, in reach", which has the three shortest paths that are in
reach of the line rate, among the 200 shortest.`)
	loads := []float64{600, 800, 950}
	all := list("ksp-ff", msp, mhr, mir, ff, fs, as, fsBack, asBack)
	us := p.run("mlr-usnet", all, wangRequests, loads, addKSPInReach, addEqualParts, addReturning)
	nsf := p.run("mlr-nsfnet", list(mhr, mir, ff, fs, as, fsBack, asBack), 200_000, []float64{500, 600})
	p.figure("mlr-usnet", "mlr-usnet", us.of("ksp-ff", kspInReach, msp, mhr, mir, ff, fs, as), eq1)
	p.figure("mlr-usnet-fragments", "mlr-usnet", us.of(ff, fs, as), sim.FragmentationRatio)
	p.grid("mlr-usnet, blocking %", us.of("ksp-ff", kspInReach, msp, ff, fs, equalParts, fsBack, as, returning, asBack), eq1, loads)
	p.table("% of blocked requests that are out of reach", "600 Erlang", "800 Erlang", "950 Erlang")
	for _, strategy := range []string{"ksp-ff", kspInReach} {
		cells := []string{strategy}
		for _, r := range us.of(strategy) {
			cells = append(cells, fmt.Sprintf("%.0f", 100*float64(r.BlockedBy(spectrum.OutOfReach))/float64(r.Blocked)))
		}
		p.row(cells...)
	}

	p.claims()
	wangRouting(p, us, nsf)
	wangSegmentation(p, us, nsf)
	wangFourClasses(p)
	wangTimes(p)
}

func wangRouting(p *page, us, nsf sweep) {
	p.claim("LBR blocks less than MIR", "On NSFNET at heavy load the two are within the noise.",
		comparison{"USNET", us, eq1, ff, mir}.lower(0, 600, 800), comparison{"NSFNET", nsf, eq1, ff, mir}.lower(0, 500, 600))
	p.claim("MIR blocks less than MHR", "On USNET, MIR's fixed costs send traffic around the core on longer paths.",
		comparison{"USNET", us, eq1, mir, mhr}.lower(0, 600, 800), comparison{"NSFNET", nsf, eq1, mir, mhr}.lower(0, 500, 600))
	p.claim("Below 850 Erlang, SFPS with segmentation blocks less than K shortest paths in reach", "",
		comparison{"fixed, USNET", us, eq1, fs, kspInReach}.lower(0, 600, 800), comparison{"adaptive, USNET", us, eq1, as, kspInReach}.lower(0, 600, 800))
	p.claim("At heavy load, the two block alike", "Three fixed paths likely share their bottlenecks, which SFPS can go round. Checked: with paths in reach, none of the gap is for want of reach.",
		comparison{"fixed, USNET", us, eq1, fs, kspInReach}.alike(950), comparison{"adaptive, USNET", us, eq1, as, kspInReach}.alike(950))
	p.claim("SFPS, which finds what SPV finds, blocks less than MSP on USNET", "", comparison{"USNET", us, eq1, ff, msp}.lower(0, 600, 800))
}

func wangSegmentation(p *page, us, nsf sweep) {
	const ratio = sim.FragmentationRatio
	onUS := func(m sim.Metric, a, b string) comparison { return comparison{"USNET", us, m, a, b} }
	onNSF := func(m sim.Metric, a, b string) comparison { return comparison{"NSFNET", nsf, m, a, b} }
	for _, s := range [][3]string{{"Fixed", fs, fsBack}, {"Adaptive", as, asBack}} {
		p.claim(s[0]+" segmentation has a lower fragmentation ratio than first fit", "",
			onUS(ratio, s[1], ff).lower(0, 600, 800), onNSF(ratio, s[1], ff).lower(0, 500, 600))
		p.claim(s[0]+" segmentation blocks less than first fit",
			"As printed, it blocks a request whose only free block straddles two partitions. On USNET at 800 Erlang, these runs cannot show a gain of under 2%. Checked: it matches a slow twin (a test in package alloc), and the next row lifts that rule.",
			onUS(eq1, s[1], ff).lower(0, 600, 800), onNSF(eq1, s[1], ff).lower(0, 500, 600))
		p.claim("The same, falling back to any free block ("+s[2]+")", "It is lower at every point, but on NSFNET within the noise of runs this short.",
			onUS(eq1, s[2], ff).lower(0, 600, 800), onNSF(eq1, s[2], ff).lower(0, 500, 600))
	}
	p.claim("At light load, fixed blocks less than adaptive", "Adaptive varies widely between replications, since its first requests fix the partition.",
		onUS(eq1, fs, as).lower(0, 600), onNSF(eq1, fs, as).lower(0, 500))
	p.claim("At heavy load, adaptive blocks less than fixed", "As printed they differ by less than the noise. Checked: the paper gives no partition sizes, so equal parts were tried too. Adaptive wins once blocks may straddle partitions.",
		comparison{"as printed, USNET", us, eq1, as, fs}.lower(0, 950), comparison{"against equal parts", us, eq1, as, equalParts}.lower(0, 950),
		comparison{"both falling back", us, eq1, asBack, fsBack}.lower(0, 950))
	light := p.run("mlr-usnet", list(fs, as), 10_000, []float64{300})
	p.claim("Fixed has the lower fragmentation ratio at light load, and adaptive at heavy (adaptive against fixed)", "Adaptive is the lower even at a load far below any blocking.",
		comparison{"USNET", light, ratio, as, fs}.higher(300), onUS(ratio, as, fs).lower(0, 950))
}

func wangFourClasses(p *page) {
	loads := []float64{650}
	four := p.run("mlr-usnet-4class", list(msp, ff, fs, as, fsBack, asBack), wangRequests, loads, addKSPInReach, addEqualParts)
	lower := func(where, a, b string) []finding { return comparison{where, four, eq1, a, b}.lower(0, loads...) }
	p.claim("With a fourth class, adaptive blocks less than fixed (USNET)", "Adaptive likely suffers more from the rule against straddling, as it wins without it. Here the fourth class serves only where the third does not reach.",
		lower("as printed", as, fs), lower("against equal parts", as, equalParts), lower("both falling back", asBack, fsBack))
	p.claim("With a fourth class, adaptive blocks less than the other routers (USNET; SFPS with first fit stands for SPV)", "As printed, it loses to first fit on the same router. The next row lifts the rule against straddling.",
		lower("KSP in reach", as, kspInReach), lower("MSP", as, msp), lower("SPV", as, ff))
	p.claim("The same, falling back to any free block", "",
		lower("KSP in reach", asBack, kspInReach), lower("MSP", asBack, msp), lower("SPV", asBack, ff))
}

// wangTimes gives the median of ratios within short runs, as a busy machine spoils a mean.
func wangTimes(p *page) {
	const light, heavy = 550, 950
	var runs []sweep
	for seed := range uint64(5) {
		runs = append(runs, p.run("mlr-usnet", list("ksp-ff", msp, fs, as, spv), 10_000, []float64{light, heavy}, func(e *sim.Experiment) {
			e.Seed, e.Replications = seed+1, 1
		}))
	}
	ratio := func(strategy string, load float64, baseline string, baseLoad float64) float64 {
		var ratios []float64
		for _, s := range runs {
			ratios = append(ratios, s.at(strategy, load).Estimate(sim.DecisionNs).Mean/s.at(baseline, baseLoad).Estimate(sim.DecisionNs).Mean)
		}
		slices.Sort(ratios)
		return ratios[len(ratios)/2]
	}
	var order, trend []finding
	for _, load := range []float64{light, heavy} {
		of := func(strategy string) float64 { return ratio(strategy, load, fs, load) }
		order = append(order, finding{
			fmt.Sprintf("%g Erlang: ksp-ff %.2f, MSP %.2f, SPV %.1f", load, of("ksp-ff"), of(msp), of(spv)),
			of("ksp-ff") < of(msp) && of(msp) > 0.5 && of(spv) > 3,
		})
	}
	for _, strategy := range []string{spv, msp, fs, as} {
		r := ratio(strategy, heavy, strategy, light)
		trend = append(trend, finding{fmt.Sprintf("%s: %.2f", strategy, r), r < 1})
	}
	p.claim("K shortest paths is the fastest, SFPS a little slower than MSP, and SPV much the slowest (USNET; time a decision over that of sfps-lbr-fs, median of 5 runs)", "SPV's tree of feasible paths shrinks as the network fills, and with it the gap.", order)
	p.claim("A decision takes less time as the load rises (time at 950 Erlang over that at 550, in the same runs)", "Weak evidence: these times are noisy, and strategies that share a router can disagree.", trend)
}
