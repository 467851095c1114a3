package sdm

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/internal/search"
	"github.com/flexgrid-go/eon/internal/words"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Options adjusts the allocators.
type Options struct {
	// MaxCores is the most cores that one super-channel may span. The default is all.
	MaxCores int
}

// FirstFit returns the allocator that takes the lowest start at which enough cores
// are free, and there the lowest cores.
func FirstFit(o Options) alloc.Allocator { return &superChannel{options: o} }

// FragmentationAware returns the paper's spectrum and core assignment (Algorithms 3
// and 4). It takes the start with the fewest [Cuts], counted over all cores that
// could hold the block and not only those chosen; then the lowest start. There it
// takes cores without a cut first, then the lowest.
//
// Algorithm 3 as printed ignores the guard. Here the block includes it, as in the
// paper's model (section 3.1). Starts and cuts are counted 64 at a time, so a
// pattern takes O(cores x slots/64 x log width).
func FragmentationAware(o Options) alloc.Allocator { return &superChannel{options: o, avoidCuts: true} }

type superChannel struct {
	options   Options
	avoidCuts bool
	patterns  []Pattern
	pathMap
}

// MaxCores returns the most cores that one lightpath may span.
func (s *superChannel) MaxCores() int { return cmp.Or(s.options.MaxCores, spectrum.MaxCores) }

// Validate reports what would keep the allocator from working.
func (s *superChannel) Validate(*spectrum.View) error {
	if n := s.MaxCores(); n < 1 || n > spectrum.MaxCores {
		return fmt.Errorf("sdm: the limit on cores is %d, not between 1 and %d", n, spectrum.MaxCores)
	}
	return nil
}

func (s *superChannel) Allocate(v *spectrum.View, r spectrum.Request, paths []topology.Path) (spectrum.Assignment, bool) {
	for _, p := range paths {
		s.merge(v, p)
		for mode := range v.Modes(r, p) {
			s.patterns = appendPatterns(s.patterns[:0], mode.Slots, v.Guard(), min(s.MaxCores(), v.Cores()))
			for _, pattern := range s.patterns {
				mode.Slots = pattern.SignalSlots
				s.findStarts(v.Footprint(r, mode))
				for start := s.bestStart(pattern.Cores); start >= 0; start = s.bestStart(pattern.Cores) {
					if cores := s.choose(start, pattern.Cores); cores != 0 {
						return spectrum.Assignment{Path: p, Cores: cores, Block: s.footprint.Block(start)}, true
					}
					for core := range s.starts { // its own cores would disturb each other or a neighbor
						s.starts[core].Remove(spectrum.Block{Start: start, End: start + 1})
					}
				}
			}
		}
	}
	return spectrum.Assignment{}, false
}

// bestStart returns the best start at which that many cores are free, or -1.
func (s *superChannel) bestStart(cores int) int {
	start, fewest := -1, math.MaxInt
	for i := 0; i < len(s.starts[0].Words()) && fewest > 0; i++ {
		var fits, cuts words.Counters
		for core := range s.starts {
			fits.Add(s.starts[core].Words()[i])
		}
		candidates := fits.AtLeast(cores)
		if candidates == 0 {
			continue
		}
		for core := 0; s.avoidCuts && core < len(s.starts); core++ {
			cuts.Add(s.cutWord(core, i))
		}
		if best, count := cuts.Least(candidates); count < fewest {
			start, fewest = i<<6+bits.TrailingZeros64(best), count
		}
	}
	return start
}

func (s *superChannel) choose(start, count int) spectrum.CoreSet {
	fit, cut := s.at(start)
	if !s.avoidCuts {
		cut = 0
	}
	return search.Choose(&s.footprint, s.path, start, count, fit&^cut, cut)
}
