package testnet

import (
	"runtime/debug"
	"testing"
)

// RunCollectingRarely is the TestMain of a package whose tests make many small networks and keep
// none. It spares them a third of their time.
func RunCollectingRarely(m *testing.M) {
	debug.SetGCPercent(800)
	m.Run()
}
