package testnet

import (
	"flag"
	"runtime/debug"
	"testing"
)

// RunCollectingRarely is the TestMain of a package whose tests make many small networks and keep
// none. It spares them a third of their time. Benchmarks run with the usual collector, as a user's
// program does.
func RunCollectingRarely(m *testing.M) {
	flag.Parse()
	if flag.Lookup("test.bench").Value.String() == "" {
		debug.SetGCPercent(800)
	}
	m.Run()
}
