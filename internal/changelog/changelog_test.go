package changelog

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestALogWithoutAReaderKeepsNothing(t *testing.T) {
	var log Log
	log.Note(1)
	if log.ids != nil {
		t.Errorf("the log has %v", log.ids)
	}
}

func TestAReaderStartsAfreshOnAnotherLog(t *testing.T) {
	first, second := HandleOf(new(Log)), HandleOf(new(Log))
	var r Reader
	for i, source := range []*Handle{&first, &second, &first, {}, &first} {
		if _, ok := r.Changed(source); ok {
			t.Errorf("call %d claims to know what has changed", i)
		}
	}
}

func TestAReaderGetsEveryChangeUnlessItIsFarBehind(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var log Log
	source := HandleOf(&log)
	var r Reader
	r.Changed(&source)
	for range 200 {
		noted := make([]uint64, rng.IntN(capacity+100))
		for i := range noted {
			noted[i] = rng.Uint64()
			log.Note(noted[i])
		}
		ids, ok := r.Changed(&source)
		if ok && !slices.Equal(ids, noted) || !ok && len(noted) <= capacity/2 {
			t.Fatalf("after %d changes the reader got %d, and %v", len(noted), len(ids), ok)
		}
	}
}
