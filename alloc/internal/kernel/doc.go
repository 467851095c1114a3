// Package kernel holds the inner loops of the allocators that watch many paths. Each is written in
// Go, and again in assembly for amd64 with AVX2, BMI and POPCNT, where the compiler's register spills take three
// times the instructions. The build tag purego leaves the assembly out.
//
// A set of paths is a bit for each, but for [Lanes]. The assembly checks no bounds, so callers must keep to the sizes
// that are given here.
package kernel
