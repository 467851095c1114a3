package slots_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum/internal/slots"
	"github.com/flexgrid-go/eon/topology"
)

const cores = 2

// slowTable is the obvious twin of a Table, with a bool for each slot.
type slowTable struct {
	perFiber bool
	slots    int
	taken    [][cores][]bool // by link
}

// newTables returns an empty table of a random layout, and its twin.
func newTables(rng *rand.Rand, links int) (*slots.Table, *slowTable) {
	numSlots := tn.Pick(rng, tn.WordEdgeSlots(rng), tn.WordEdgeSlots(rng), 257+rng.IntN(128))
	slow := &slowTable{perFiber: rng.IntN(2) == 0, slots: numSlots, taken: make([][cores][]bool, links)}
	for l := range links {
		for core := range cores {
			slow.taken[l][core] = make([]bool, slow.slots)
		}
	}
	table := slots.New(slots.PerLink(links, cores, slow.slots))
	if slow.perFiber {
		table = slots.New(slots.PerFiber(links, cores, slow.slots))
	}
	return &table, slow
}

type placement struct {
	path       topology.Path
	cores      uint64
	start, end int
}

func randomPlacement(rng *rand.Rand, t *topology.Topology, numSlots int) placement {
	source, target := tn.RandomPair(rng, t.NumNodes())
	start := rng.IntN(numSlots)
	width := 1 + rng.IntN(1<<rng.IntN(8))
	return placement{tn.Paths(t, source, target)[0], 1 + rng.Uint64N(3), start, min(start+width, numSlots)}
}

func (s *slowTable) isFree(p placement) bool {
	for l := range p.path.Links() {
		for core := range cores {
			if p.cores>>core&1 != 0 && slices.Contains(s.taken[l][core][p.start:p.end], true) {
				return false
			}
		}
	}
	return true
}

func (s *slowTable) set(p placement, taken bool) {
	for l := range p.path.Links() {
		for core := range cores {
			for slot := p.start; slot < p.end && p.cores>>core&1 != 0; slot++ {
				s.taken[l][core][slot] = taken
				if s.perFiber {
					s.taken[l^1][core][slot] = taken
				}
			}
		}
	}
}

func (s *slowTable) compare(t *testing.T, table *slots.Table) {
	t.Helper()
	for id, byCore := range s.taken {
		l, busy := topology.LinkID(id), 0
		for core, taken := range byCore {
			want := make([]uint64, words.For(s.slots))
			for slot := range taken {
				if taken[slot] {
					busy++
				} else {
					want[slot/64] |= 1 << (slot % 64)
				}
			}
			if got := table.Core(l, core); !slices.Equal(got, want) {
				t.Fatalf("link %d, core %d has the free slots %x, want %x", l, core, got, want)
			}
		}
		if table.Busy(l) != busy {
			t.Fatalf("link %d has %d busy slots, want %d", l, table.Busy(l), busy)
		}
	}
}

func TestTakingAndFreeingAgreeWithSlotBySlot(t *testing.T) {
	rng, topo := tn.Rand(1), tn.Line(6) // more hops than Free takes at a time
	for range 50 {
		table, slow := newTables(rng, topo.NumLinks())
		var held []placement
		for range 40 {
			p := randomPlacement(rng, topo, slow.slots)
			want := slow.isFree(p)
			if table.IsFree(p.path, p.cores, p.start, p.end) != want || table.Take(p.path, p.cores, p.start, p.end) != want {
				t.Fatalf("IsFree or Take of %+v is not %v", p, want)
			}
			if want {
				slow.set(p, true)
				held = append(held, p)
			} else if rng.IntN(2) == 0 {
				oldest := held[0]
				held = held[1:]
				table.Free(oldest.path, oldest.cores, oldest.start, oldest.end)
				slow.set(oldest, false)
			}
			slow.compare(t, table)
		}
	}
}

func TestScansAgreeWithSlotBySlot(t *testing.T) {
	rng, topo := tn.Rand(2), tn.Line(3)
	for range 300 {
		table, slow := newTables(rng, topo.NumLinks())
		for range rng.IntN(12) {
			if p := randomPlacement(rng, topo, slow.slots); table.Take(p.path, p.cores, p.start, p.end) {
				slow.set(p, true)
			}
		}
		for range 10 {
			p, core := randomPlacement(rng, topo, slow.slots).path, rng.IntN(cores)
			isFree := func(start, end int) bool {
				return end <= slow.slots && slow.isFree(placement{p, 1 << core, start, end})
			}
			width := tn.Pick(rng, 1, 2, 5, 20, 63, 64, 65, 130)
			lowest := tn.Pick(rng, 0, rng.IntN(slow.slots))
			highest := tn.Pick(rng, slow.slots, rng.IntN(slow.slots))

			want := -1
			for start := highest; start >= lowest; start-- {
				if isFree(start, start+width) {
					want = start
				}
			}
			if got := table.FirstRun(p, core, width, lowest, highest); got != want {
				t.Fatalf("the first run of %d from %d to %d is at %d, not %d", width, lowest, highest, want, got)
			}

			top := slow.slots
			for top > 0 && isFree(top-1, top) {
				top--
			}
			if got := table.TopRun(p, core); got != top {
				t.Fatalf("the top run begins at %d, not %d", top, got)
			}

			onPath := make([]uint64, table.CoreWords())
			table.Intersect(onPath, p, core)
			for slot := range 64 * len(onPath) {
				if (words.Bit(onPath, slot) == 1) != isFree(slot, slot+1) {
					t.Fatalf("Intersect is wrong at slot %d", slot)
				}
			}
		}
	}
}

func TestOneLinkChangesAloneAndACloneDoesNotFollow(t *testing.T) {
	table := slots.New(slots.PerLink(2, cores, 70))
	empty := table.Clone()
	table.TakeOnLink(1, 0b11, 60, 66)
	tn.Equal(t, "busy slots", []int{table.Busy(0), table.Busy(1), table.TotalBusy(), empty.TotalBusy()}, []int{0, 12, 12, 0})
	tn.Equal(t, "free among slots 64 to 69", table.CountFree(64, 70), 4*6-2*2)
	tn.Equal(t, "free above and within", []bool{table.IsFreeOnLink(1, 0, 66, 70), table.IsFreeOnLink(1, 0, 65, 70)}, []bool{true, false})
	tn.Equal(t, "a word, and one that does not exist", []uint64{table.Word(1, 1, 1), table.Word(1, 2, 0)}, []uint64{0b111100, 0})
	table.FreeOnLink(1, 0b11, 60, 66)
	tn.Equal(t, "empty after FreeOnLink", table.Equal(&empty), true)

	table.TakeAll(0)
	tn.Equal(t, "busy and free after TakeAll", []int{table.Busy(0), table.CountFree(0, 70)}, []int{140, 140})
	table.FreeAll(0)
	tn.Equal(t, "empty after FreeAll", table.Equal(&empty), true)
}
