//go:build !amd64 || purego

package kernel

const hasAssembly = false

// Never called.
var (
	uniteAsm      = uniteGo
	intersectAsm  = intersectGo
	recordAsm     = recordGo
	startsLossAsm = startsLossGo
	runsLossAsm   = runsLossGo
	countAsm      = countGo
	measureAsm    = measureGo
	lanesLossAsm  = lanesLossGo
)
