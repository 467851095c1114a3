package main

import "github.com/flexgrid-go/eon/sim"

func zhang(p *page) {
	p.heading("Zhang, Yeung and Jin: LBFA", `"LBFA: A Load-Balanced and Fragmentation-Aware Resource Allocation Algorithm in
Space-Division Multiplexing Elastic Optical Networks". Scenarios lbfa-jpn12, lbfa-usnet and
their 12-core forms; 100,000 requests a replication, and 2,000,000 where LBFA meets LB at
light load. Blocking is request blocking. We read the paper's bidirectional fibers as separate
directions, which gives blocking at the loads that it names.`)
	const rbp = sim.RequestBlocking
	jp := p.run("lbfa-jpn12", "aw lb lbfa", 100_000, []float64{350, 385, 420, 455, 490})
	us := p.run("lbfa-usnet", "aw lb lbfa", 100_000, []float64{425, 600})
	jp12 := p.run("lbfa-jpn12-12core", "aw lb", 100_000, []float64{650, 900})
	us12 := p.run("lbfa-usnet-12core", "aw lb", 100_000, []float64{800, 1100})
	long := p.run("lbfa-jpn12", "lb lbfa", 2_000_000, []float64{350, 400})
	p.figure("lbfa-jpn12", "lbfa-jpn12", jp, rbp)

	p.claims()
	p.claim("At light load, LB blocks over ten times less than aW (90% lower)", "",
		comparison{"JPN12", jp, rbp, "lb", "aw"}.lower(0.9, 350), comparison{"USNET", us, rbp, "lb", "aw"}.lower(0.9, 425),
		comparison{"JPN12, 12 cores", jp12, rbp, "lb", "aw"}.lower(0.9, 650), comparison{"USNET, 12 cores", us12, rbp, "lb", "aw"}.lower(0.9, 800))
	p.claim("At heavy load, LB still reaches half of aW's blocking (the paper has up to 2 times lower)", "",
		comparison{"JPN12", jp, rbp, "lb", "aw"}.lower(0.5, 490), comparison{"USNET", us, rbp, "lb", "aw"}.lower(0.5, 600),
		comparison{"JPN12, 12 cores", jp12, rbp, "lb", "aw"}.lower(0.5, 900), comparison{"USNET, 12 cores", us12, rbp, "lb", "aw"}.lower(0.5, 1100))
	p.claim("From 350 to 400 Erlang, LBFA blocks less than LB (by up to 2 times)",
		"First fit already puts a block at the low end of a free run, where it cuts nothing on its own core, so counting cuts has little left to gain. Checked: the cuts match the paper's Fig. 4 and a slot-by-slot twin (tests in package sdm), and an independent implementation finds no gain either (last table).",
		comparison{"JPN12", long, rbp, "lbfa", "lb"}.lower(0, 350, 400))
	p.claim("At heavy load, LBFA and LB are alike", "",
		comparison{"JPN12", jp, rbp, "lbfa", "lb"}.alike(490), comparison{"USNET", us, rbp, "lbfa", "lb"}.alike(600))
	p.claim("At heavy load, LBFA's utilization without guards is higher than aW's (by up to 17%)", "",
		comparison{"JPN12", jp, sim.SignalUtilization, "lbfa", "aw"}.higher(490), comparison{"USNET", us, sim.SignalUtilization, "lbfa", "aw"}.higher(600))
}
