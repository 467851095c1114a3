package main

func Example() {
	main()
	// Output:
	// Alder to Birch, 400 Gb/s
	//   Alder-Birch, 85 km, demo 400G, n=-282 m=6 (191.3375 THz), GSNR 22.0 dB, margin 6.6 dB
	// Alder to Cedar, 200 Gb/s
	//   Alder-Birch-Cedar, 545 km, demo 200G-QPSK, n=-270 m=6 (191.4125 THz), GSNR 16.4 dB, margin 9.0 dB
	// Birch to Dogwood, 200 Gb/s
	//   Birch-Cedar-Dogwood, 1180 km, demo 200G-QPSK, n=-282 m=6 (191.3375 THz), GSNR 11.6 dB, margin 4.2 dB
	// Cedar to Dogwood, 100 Gb/s
	//   Cedar-Dogwood, 720 km, demo 100G, n=-272 m=4 (191.4 THz), GSNR 12.8 dB, margin 5.4 dB
	// Alder to Dogwood, 400 Gb/s
	//   blocked: out of reach
}
