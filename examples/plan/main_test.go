package main

// GNPy 2.12.1 gives the same routes, modes and verdicts on these files. The service "main" takes the
// long way, because "spare" must be disjoint from it and does not reach that far.
func Example() {
	main()
	// Output:
	// metro: Alder to Birch, 400 Gb/s
	//   Alder-Birch, 85 km, demo 400G, n=-282 m=6 (191.3375 THz), GSNR 22.0 dB, penalty 0.6 dB, margin 4.5 dB
	// main: Alder to Cedar, 400 Gb/s
	//   Alder-Dogwood-Cedar, 2220 km, demo 200G, n=-282 m=6 (191.3375 THz), GSNR 10.2 dB, penalty 0.6 dB, margin 0.7 dB
	//   Alder-Dogwood-Cedar, 2220 km, demo 200G, n=-270 m=6 (191.4125 THz), GSNR 10.2 dB, penalty 0.6 dB, margin 0.7 dB
	// spare: Alder to Cedar, 100 Gb/s
	//   Alder-Birch-Cedar, 545 km, demo 100G, n=-272 m=4 (191.4 THz), GSNR 16.4 dB, penalty 0.0 dB, margin 7.5 dB
	// far: Birch to Dogwood, 400 Gb/s
	//   blocked: out of reach
}
