package main

import "github.com/flexgrid-go/eon/sim"

func xuAndKim(p *page) {
	p.heading("Xu and Kim: FASA", `"Dynamic Routing and Spectrum Allocation to Minimize Fragmentation in Elastic Optical
Networks". Scenarios fasa-nsfnet and fasa-usnet; 100,000 requests a replication. Blocking is
bandwidth blocking. The paper's best fit may be either ksp-bf (the first path with room) or
bf-ksp (all paths); its remarks on hops fit the latter.`)
	const strategies = "ksp-ff ksp-bf bf-ksp ksp-fasa"
	nsf := p.run("fasa-nsfnet", strategies, 100_000, []float64{55, 70, 85, 100, 115, 130})
	us := p.run("fasa-usnet", strategies, 100_000, []float64{50, 65, 80, 95, 110})
	byHops := p.scenario("fasa-nsfnet")
	byHops.Order = "hops"
	hops := p.runOn(byHops, "ksp-ff ksp-bf bf-ksp", 100_000, []float64{100})
	p.figure("fasa-nsfnet", "fasa-nsfnet", nsf, sim.BandwidthBlocking)
	onNSF := func(m sim.Metric, a, b string) comparison { return comparison{"NSFNET", nsf, m, a, b} }
	onUS := func(m sim.Metric, a, b string) comparison { return comparison{"USNET", us, m, a, b} }

	const bbp = sim.BandwidthBlocking
	p.claims()
	p.claim("FASA blocks at least 37% less than first fit on NSFNET (the paper has 37 to 90%), and 28% less on USNET (28 to 85%)",
		"It is lower at every load, but the saving falls below the paper's range at the heaviest. The paper does not state its loads in the text.",
		onNSF(bbp, "ksp-fasa", "ksp-ff").lower(0.37, 70, 100, 130), onUS(bbp, "ksp-fasa", "ksp-ff").lower(0.28, 50, 80, 110))
	p.claim("FASA blocks at least 16% less than best fit on NSFNET (16 to 64%), and 10% less on USNET (10 to 45%). Against bf-ksp, which is weaker than the paper's best fit", "",
		onNSF(bbp, "ksp-fasa", "bf-ksp").lower(0.16, 70, 100, 130), onUS(bbp, "ksp-fasa", "bf-ksp").lower(0.10, 50, 80, 110))
	p.claim("Best fit blocks clearly less than first fit (the paper's savings imply 20% or more)",
		"On the first path, best fit changes little. Across paths it takes longer ones for a tighter gap, and the extra hops cost more than the gap saves. Checked: both forms of best fit, paths by hops, and an independent implementation (last table), which agrees.",
		comparison{"ksp-bf, NSFNET", nsf, bbp, "ksp-bf", "ksp-ff"}.lower(0.2, 100), comparison{"ksp-bf, USNET", us, bbp, "ksp-bf", "ksp-ff"}.lower(0.2, 80),
		comparison{"bf-ksp, NSFNET", nsf, bbp, "bf-ksp", "ksp-ff"}.lower(0.2, 100), comparison{"bf-ksp, USNET", us, bbp, "bf-ksp", "ksp-ff"}.lower(0.2, 80),
		comparison{"ksp-bf by hops, NSFNET", hops, bbp, "ksp-bf", "ksp-ff"}.lower(0.2, 100), comparison{"bf-ksp by hops, NSFNET", hops, bbp, "bf-ksp", "ksp-ff"}.lower(0.2, 100))
	p.claim("Best fit takes the most hops (bf-ksp against first fit)", "",
		onNSF(sim.Hops, "bf-ksp", "ksp-ff").higher(100), onUS(sim.Hops, "bf-ksp", "ksp-ff").higher(80))
	const eq5 = sim.EndToEndUtilization
	p.claim("FASA uses at least 5% less spectrum than best fit on NSFNET (5 to 22%), and 8% less on USNET (8 to 12%). By the paper's Eq. 5, against bf-ksp",
		"Eq. 5 leaves hops out, so little but the format is left to save, and FASA carries more. Checked: lighter loads, and the next row, which counts hops and has the paper's range.",
		onNSF(eq5, "ksp-fasa", "bf-ksp").lower(0.05, 70, 100), onUS(eq5, "ksp-fasa", "bf-ksp").lower(0.08, 50, 80))
	p.claim("The same in slot-hops, as the paper's explanation by hops suggests", "",
		onNSF(sim.Utilization, "ksp-fasa", "bf-ksp").lower(0.05, 100), onUS(sim.Utilization, "ksp-fasa", "bf-ksp").lower(0.08, 80))
	p.claim("First fit has the lowest utilization (by Eq. 5)",
		"",
		comparison{"against FASA, NSFNET", nsf, eq5, "ksp-ff", "ksp-fasa"}.lower(0, 100), comparison{"against FASA, USNET", us, eq5, "ksp-ff", "ksp-fasa"}.lower(0, 80),
		comparison{"against bf-ksp, NSFNET", nsf, eq5, "ksp-ff", "bf-ksp"}.lower(0, 100), comparison{"against bf-ksp, USNET", us, eq5, "ksp-ff", "bf-ksp"}.lower(0, 80))
}
