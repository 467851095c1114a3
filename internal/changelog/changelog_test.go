package changelog

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestALogWithoutAReaderKeepsNothing(t *testing.T) {
	var log Log
	log.Note(1)
	if log.changes != nil {
		t.Errorf("the log has %v", log.changes)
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
		noted := make([]Change, rng.IntN(capacity+100))
		for i := range noted {
			noted[i] = Change{ID: rng.Uint64(), ShiftedTo: rng.IntN(3) + NotShifted}
			if noted[i].ShiftedTo == NotShifted {
				log.Note(noted[i].ID)
			} else {
				log.NoteShift(noted[i].ID, noted[i].ShiftedTo)
			}
		}
		changes, ok := r.Changed(&source)
		if ok && !slices.Equal(changes, noted) || !ok && len(noted) <= capacity/2 {
			t.Fatalf("after %d changes the reader got %d, and %v", len(noted), len(changes), ok)
		}
	}
}
