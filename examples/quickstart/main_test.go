package main

func Example() {
	main()
	// Output:
	// #1 1-2 QPSK slots [0,5)
	// #2 1-2 QPSK slots [5,22)
	// #3 1-2 QPSK slots [22,31)
	// 1-2 AAAAaBBBBBBBBBBBBBBBBbCCCCCCCCc.........
}
