package stats

import (
	"math"
	"testing"

	"github.com/flexgrid-go/eon"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestCountHalfWidthMeetsClopperAndPearson(t *testing.T) {
	for _, c := range []struct {
		events, trials int64
		want           float64
	}{
		{0, 1e6, 3.689e-6}, {1e6, 1e6, 3.689e-6}, {0, 10, 0.3085}, {1, 1e6, 4.572e-6}, {10, 1e6, 8.390e-6},
		{1e6 - 10, 1e6, 8.390e-6}, {99_999, 1e15, 6.217e-13}, {5e7, 1e8, 9.8e-5},
	} {
		if got := CountHalfWidth(c.events, c.trials, 0.95); !(math.Abs(got/c.want-1) < 1e-3) {
			t.Errorf("%d of %d: got %g, want %g", c.events, c.trials, got, c.want)
		}
	}
}

func TestHalfWidthIsStudents(t *testing.T) {
	tn.Equal(t, "one degree of freedom", math.Round(1000*HalfWidth([]float64{-1, 1}, 0.95)), 12706)
}

func TestJainsIndexRunsFromOneInNToOne(t *testing.T) {
	got := []float64{jain([]float64{2, 2}), jain([]float64{0, 0}), jain([]float64{0, 3, 0, 0}), jain([]float64{1, 3})}
	tn.Equal(t, "indexes", got, []float64{1, 1, 0.25, 0.8})
}

func TestALightpathMovedTwiceCountsOnce(t *testing.T) {
	var s Served
	s.addRescue(&eon.Grant{Moves: []spectrum.Move{{ID: 1}, {ID: 2}, {ID: 1}, {ID: 1 + 1<<20}}})
	tn.Equal(t, "rescued and moved", [2]int64{s.Rescued, s.Moved}, [2]int64{1, 3})
}

func TestBatchesKeepEveryRequestAndGroup(t *testing.T) {
	for requests := int64(1); requests < 300; requests++ {
		b := Batches{Size: 1}
		var now, sum Tally
		for i := range requests {
			now.Groups.At(Key{float64(i % 2)}).Requests++
			if now.Requests++; now.Requests == b.Size {
				b.Add(now)
				now = Tally{}
			}
		}
		all := b.Finish(now)
		for _, batch := range all {
			sum.Add(batch)
		}
		tn.Equal(t, "batches", len(all), BatchesOf(requests))
		tn.Equal(t, "requests", [2]int64{sum.Requests, sum.Groups.Only(Key{1}).Requests}, [2]int64{requests, requests / 2})
	}
}

func TestGroupsAreNamedAndOrdered(t *testing.T) {
	names := func(g *Grouper, requests ...spectrum.Request) (all []string) {
		var groups Groups
		for _, r := range requests {
			g.Find(&groups, &r)
		}
		for _, group := range groups.Sorted() {
			all = append(all, group.Name)
		}
		return all
	}
	sizes := []spectrum.Request{{Gbps: 110}, {Gbps: 10}, {Gbps: 19}, {Slots: 2}, {Slots: 1}}
	tn.Equal(t, "sizes", names(BySize(), sizes...), []string{"1 slot", "2 slots", "10 Gb/s", "19 Gb/s", "110 Gb/s"})
	tn.Equal(t, "bins", names(ByRateBin(10, 110), sizes[:3]...), []string{"10-20 Gb/s", "100-110 Gb/s"})
	pairs := []spectrum.Request{{Source: 1}, {Target: 1}}
	tn.Equal(t, "pairs", names(ByPair(tn.Line(1)), pairs...), []string{"0|1", "1|0"})
}
