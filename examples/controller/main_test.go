package main

func Example() {
	main()
	// Output:
	//   #1 16QAM, 390 km, n=-283 m=5 (191.33125 THz)
	//   #2 8QAM, 850 km, n=473 m=7 (196.05625 THz)
	// the fiber from Nantes to Paris is cut
	//   #1 is lost
	//   #3 QPSK, 1370 km, n=-279 m=9 (191.35625 THz)
	//   #2 is lost
	//   #4 8QAM, 910 km, n=-263 m=7 (191.45625 THz)
	// after a restart
	//   #5 16QAM, 350 km, n=-251 m=5 (191.53125 THz)
}
