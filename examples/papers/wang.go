package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/flexgrid-go/eon"
	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/sim"
)

func wang(p *page) {
	p.heading("Wang et al.: mixed line rates", `"A study on the Dynamic Routing and Spectrum Allocation in Elastic Optical Networks with
Mixed Line Rates". Scenarios mlr-usnet and mlr-nsfnet (the paper's TOPO-15 exists only as a
figure); 100,000 requests a replication. Blocking is bandwidth blocking, weighted by Gb/s
where the paper weights by slots. The paper calls loads above 850 Erlang heavy. Unless a row
says otherwise, routing is SFPS with LBR.`)
	const (
		ff, fs, as = "sfps-lbr-ff", "sfps-lbr-fs", "sfps-lbr-as"
		strategies = "ksp-ff msp-lbr-ff sfps-mhr-ff sfps-mir-ff " + ff + " " + fs + " " + as
		bbp        = sim.BandwidthBlocking
	)
	us := p.run("mlr-usnet", strategies, 100_000, []float64{475, 550, 650, 800, 950})
	nsf := p.run("mlr-nsfnet", strategies, 100_000, []float64{450, 500, 600})
	four := p.run("mlr-usnet-4class", ff+" "+fs+" "+as, 100_000, []float64{550, 800})
	loads := []float64{550, 650, 800}
	options := p.run("mlr-usnet", ff+" "+fs+" "+as, 100_000, loads, addSegmentationOptions)
	timed := p.run("mlr-usnet", "ksp-ff msp-lbr-ff "+ff+" spv-lbr-ff", 10_000, []float64{650})
	p.figure("mlr-usnet", "mlr-usnet", us, bbp)
	p.figure("mlr-usnet-fragments", "mlr-usnet", slices.DeleteFunc(slices.Clone(us), func(r sim.Result) bool {
		return !slices.Contains([]string{ff, fs, as}, r.Strategy)
	}), sim.FragmentationRatio)
	onUS := func(m sim.Metric, a, b string) comparison { return comparison{"USNET", us, m, a, b} }
	onNSF := func(m sim.Metric, a, b string) comparison { return comparison{"NSFNET", nsf, m, a, b} }

	p.claims()
	p.claim("LBR blocks less than MIR", "It fails on NSFNET at heavy load only. Which of the two wins there seems to depend on the network.",
		onUS(bbp, ff, "sfps-mir-ff").lower(0, 550, 800), onNSF(bbp, ff, "sfps-mir-ff").lower(0, 450, 600))
	p.claim("MIR blocks less than MHR", "On USNET, MIR's fixed costs send traffic around the core on longer paths, whatever the load.",
		onUS(bbp, "sfps-mir-ff", "sfps-mhr-ff").lower(0, 550, 800), onNSF(bbp, "sfps-mir-ff", "sfps-mhr-ff").lower(0, 450, 600))
	const cause = "As printed, it blocks a request whose only free block straddles two partitions. The next row lifts that rule."
	for _, s := range [][2]string{{"Fixed", fs}, {"Adaptive", as}} {
		p.claim(s[0]+" segmentation has a lower fragmentation ratio than first fit", "",
			onUS(sim.FragmentationRatio, s[1], ff).lower(0, 550, 800), onNSF(sim.FragmentationRatio, s[1], ff).lower(0, 500))
		p.claim(s[0]+" segmentation blocks less than first fit", cause,
			onUS(bbp, s[1], ff).lower(0, 550, 650, 800), onNSF(bbp, s[1], ff).lower(0, 450, 600))
		p.claim("The same, with FallBack to any free block", "At light load the gain is within the noise.",
			comparison{"USNET", options, bbp, s[1] + ", FallBack", ff}.lower(0, loads...))
	}
	p.claim("At light load, fixed blocks less than adaptive", "Adaptive varies widely between replications, since its first requests fix the partition.",
		onUS(bbp, fs, as).lower(0, 475, 550), onNSF(bbp, fs, as).lower(0, 450))
	p.claim("At heavy load, adaptive blocks less than fixed",
		"The paper gives no partition sizes. Ours follow the offered slots, which leaves adaptive nothing to correct, and its many small partitions suffer more from the rule against straddling. With FallBack, adaptive is the lower (last table).",
		onUS(bbp, as, fs).lower(0, 950))
	p.claim("Fixed has the lower fragmentation ratio at light load, and adaptive at heavy (adaptive against fixed)",
		"Adaptive is the lower already at the lightest load at which anything is blocked.",
		onUS(sim.FragmentationRatio, as, fs).higher(475), onUS(sim.FragmentationRatio, as, fs).lower(0, 950))
	p.claim("With a fourth class, adaptive blocks less than fixed",
		"Our fixed partitions are sized for all four classes, and adaptive suffers more from the rule against straddling.",
		comparison{"USNET", four, bbp, as, fs}.lower(0, 550, 800))
	p.claim("Below 850 Erlang, SFPS with segmentation blocks less than K shortest paths", "",
		comparison{"fixed, USNET", us, bbp, fs, "ksp-ff"}.lower(0, 550, 800), comparison{"adaptive, USNET", us, bbp, as, "ksp-ff"}.lower(0, 550, 800))
	p.claim("At heavy load, the two block alike", "Many requests have no path in reach among their three shortest, and K shortest paths blocks those at any load.",
		comparison{"adaptive, USNET", us, bbp, as, "ksp-ff"}.alike(950))
	p.claim("SFPS, which finds what SPV finds, blocks less than MSP on USNET", "", onUS(bbp, ff, "msp-lbr-ff").lower(0, 550, 650))
	ns := func(strategy string) float64 { return timed.at(strategy, 650).Estimate(sim.DecisionNs).Mean }
	p.claim("K shortest paths is the fastest, SFPS a little slower than MSP, and SPV much the slowest", "", []finding{{
		fmt.Sprintf("USNET, 650 Erlang, time a decision against SFPS: ksp-ff %.2f, MSP %.2f, SPV %.1f", ns("ksp-ff")/ns(ff), ns("msp-lbr-ff")/ns(ff), ns("spv-lbr-ff")/ns(ff)),
		ns("ksp-ff") < ns("msp-lbr-ff") && ns(ff) < 2*ns("msp-lbr-ff") && ns("spv-lbr-ff") > 3*ns(ff),
	}})

	p.printf("\nThe options where the paper is silent or contradicts itself:\n")
	p.grid("mlr-usnet, bandwidth blocking %", options, bbp, loads)
}

// addSegmentationOptions adds variants of the second contender, which is fixed
// segmentation, and the third, which is adaptive.
func addSegmentationOptions(e *sim.Experiment) {
	fixed, adaptive := e.Contenders[1], e.Contenders[2]
	vary := func(base sim.Contender, name string, allocator func() (alloc.Allocator, error)) {
		e.Contenders = append(e.Contenders, sim.Contender{Name: base.Name + ", " + name, New: func(rng *rand.Rand) (eon.Strategy, error) {
			s, err := base.New(rng)
			if err == nil {
				s.Allocator, err = allocator()
			}
			return s, err
		}})
	}
	classes, err := e.Classes()
	vary(fixed, "FallBack", func() (alloc.Allocator, error) {
		return alloc.FixedSegmentation(alloc.FixedOptions{Classes: classes, FallBack: true}), err
	})
	vary(adaptive, "FallBack", func() (alloc.Allocator, error) {
		return alloc.AdaptiveSegmentation(alloc.AdaptiveOptions{FallBack: true}), nil
	})
	vary(adaptive, "ReturnOnRelease", func() (alloc.Allocator, error) {
		return alloc.AdaptiveSegmentation(alloc.AdaptiveOptions{ReturnOnRelease: true}), nil
	})
}
