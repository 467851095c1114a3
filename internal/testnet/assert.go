package testnet

import (
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Equal fails the test if two values differ.
func Equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

// Names fails the test unless err is an error whose text holds cause.
func Names(t testing.TB, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got error %v, want one that names %q", err, cause)
	}
}

// Mallocs returns the fewest heap allocations in any of three runs of f. Unlike
// testing.AllocsPerRun it does not round a rare allocation away, and taking the
// fewest leaves out those of the runtime's own goroutines.
func Mallocs(f func()) uint64 {
	fewest := ^uint64(0)
	for range 3 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		f()
		runtime.ReadMemStats(&after)
		fewest = min(fewest, after.Mallocs-before.Mallocs)
	}
	return fewest
}
