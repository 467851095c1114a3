package main

func Example() {
	main()
	// Output:
	// ksp-ff+pushpull-mindelay, asked for 6 slots from b to d
	// a-b .CCAA...........
	// b-c ...AA.......DD..
	// c-d .......BBB..DD..
	//   shift #2 [7,10) to [5,8)
	//   shift #4 [12,14) to [14,16)
	//   set up #5 b-c-d slots [8,14), with a delay of 2 slots
	// a-b .CCAA...........
	// b-c ...AA...EEEEEEDD
	// c-d .....BBBEEEEEEDD
	//
	// ksp-ff+convert-mincost, asked for 6 slots from b to d
	// a-b .CCAA...........
	// b-c ...AA.......DD..
	// c-d .......BBB..DD..
	//   convert #1 [3,5) to [6,8) on hops [1,2)
	//   set up #5 b-c-d slots [0,6), with a delay of 0 slots
	// a-b .CCAA...........
	// b-c EEEEEEAA....DD..
	// c-d EEEEEE.BBB..DD..
}
