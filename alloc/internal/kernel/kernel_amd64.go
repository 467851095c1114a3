//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var hasAssembly = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

//go:noescape
func uniteAsm(dst, table []uint64, stride int, which []uint64)

//go:noescape
func intersectAsm(masks, grid []uint64, size int, rows [][][4]int32, paths []uint64)

//go:noescape
func recordAsm(s *Starts, records [][4]uint64, masks, paths []uint64)

//go:noescape
func startsLossAsm(s *Starts, records [][4]uint64, paths []uint64, start, end int, enough int64) (lost int64)

//go:noescape
func runsLossAsm(r *Runs, paths []uint64, enough int64) (lost int64)

//go:noescape
func countAsm(l *Lanes, table, weights []uint64, flipped, free uint64)

//go:noescape
func measureAsm(l *Lanes, table []uint64, start, end int)

//go:noescape
func lanesLossAsm(l *Lanes, table, weights []uint64, start, end int) (lost int64)
