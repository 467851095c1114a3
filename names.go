package eon

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/sdm"
)

// Options adjusts the strategies of [NamedStrategy]. The zero value is usable.
type Options struct {
	// K is the number of shortest paths of a node pair. The default is 3.
	K int
	// Cost orders those paths. The default is [routing.ByLength].
	Cost routing.Cost
	// Router, if set, takes the place of [routing.KShortest] of K and Cost: a
	// route table, say, or one router shared by many strategies.
	Router routing.Router
	// Rand drives "ksp-rf". The default is a generator with a fixed seed.
	Rand *rand.Rand
	// Classes sizes the partitions of the "-fs" strategies. The default is the
	// network's line rates, with equal weights.
	Classes []alloc.Class
	// MaxDelaySlots caps the delay of push-pull. The default is no cap.
	MaxDelaySlots int
	// MaxMoves is the most lightpaths that "+reroute" moves for one request. The default is 4.
	MaxMoves int
}

// narrowSlots is the widest signal that "ksp-flf" places from the low end.
const narrowSlots = 3

type namedStrategy struct {
	name  string
	build func(o Options) Strategy
}

func namedStrategies() []namedStrategy {
	onKShortest := func(name string, a func(Options) alloc.Allocator) namedStrategy {
		return namedStrategy{name, func(o Options) Strategy { return Strategy{Router: o.Router, Allocator: a(o)} }}
	}
	plain := func(name string, a alloc.Allocator) namedStrategy {
		return onKShortest(name, func(Options) alloc.Allocator { return a })
	}
	whole := func(name string, r routing.Router, a alloc.Allocator) namedStrategy {
		return namedStrategy{name, func(Options) Strategy { return Strategy{Router: r, Allocator: a} }}
	}
	return slices.Concat([]namedStrategy{
		plain("ksp-ff", alloc.FirstPath(alloc.FirstFit)),
		plain("ksp-lf", alloc.FirstPath(alloc.LastFit)),
		plain("ksp-bf", alloc.FirstPath(alloc.BestFit)),
		plain("ksp-ef", alloc.FirstPath(alloc.ExactFit)),
		onKShortest("ksp-rf", func(o Options) alloc.Allocator { return alloc.FirstPath(alloc.RandomFit(o.Rand)) }),
		plain("ksp-flf", alloc.FirstPath(alloc.FirstLastFit(narrowSlots))),
		plain("ksp-mu", alloc.FirstPath(alloc.MostUsedFit())),
		plain("ff-ksp", alloc.BestPath(alloc.FirstFit)),
		plain("bf-ksp", alloc.BestPath(alloc.BestFit)),
		plain("ksp-fasa", alloc.FASA()),
		plain("kmc-ff", alloc.BestPath(alloc.FewestCutsFit)),
		plain("kme-ff", alloc.BestPath(alloc.LeastEntropyFit())),
		plain("kme-total-ff", alloc.BestPath(alloc.LeastTotalEntropyFit())),
		onKShortest("mscl", func(o Options) alloc.Allocator { return alloc.MSCL(alloc.MSCLOptions{Cost: o.Cost}) }),
		plain("headroom", alloc.Headroom()),
	}, mixedLineRateStrategies(false), []namedStrategy{
		whole("aw", routing.KShortest(1, routing.ByLength), sdm.FirstFit(sdm.Options{})),
		whole("lb", routing.LeastLoaded(), sdm.FirstFit(sdm.Options{})),
		whole("lbfa", routing.LeastLoaded(), sdm.FragmentationAware(sdm.Options{})),
		plain("ksp-cp", alloc.FirstPath(sdm.CorePriorityFit())),
		plain("ksp-lxt", alloc.FirstPath(sdm.LeastCrosstalkFit)),
		plain("elbowroom", sdm.ElbowRoom()),
	})
}

// mixedLineRateStrategies are the combinations of Wang et al.
func mixedLineRateStrategies(fallBack bool) (all []namedStrategy) {
	routers := map[string]func(routing.Cost, routing.SearchOptions) routing.Router{"sfps": routing.SFPS, "msp": routing.MSP, "spv": routing.SPV}
	for _, router := range []string{"sfps", "msp", "spv"} {
		for _, cost := range []string{"mhr", "lbr", "mir"} {
			for _, fit := range []string{"ff", "fs", "as"} {
				all = append(all, namedStrategy{router + "-" + cost + "-" + fit, func(o Options) Strategy {
					costs := map[string]routing.Cost{"mhr": routing.ByHops, "lbr": routing.ByScarcity, "mir": routing.ByInterference(o.K)}
					allocators := map[string]alloc.Allocator{
						"ff": alloc.FirstPath(alloc.FirstFit),
						"fs": alloc.FixedSegmentation(alloc.FixedOptions{Classes: o.Classes, FallBack: fallBack}),
						"as": alloc.AdaptiveSegmentation(alloc.AdaptiveOptions{FallBack: fallBack}),
					}
					return Strategy{Router: routers[router](costs[cost], routing.SearchOptions{}), Allocator: allocators[fit]}
				}})
			}
		}
	}
	return all
}

// StrategyNames lists the names that [NamedStrategy] knows, without their suffixes.
func StrategyNames() []string {
	var names []string
	for _, s := range namedStrategies() {
		names = append(names, s.name)
	}
	return names
}

// NamedStrategy returns a new strategy by its name in the literature: one of
// [StrategyNames], and then any of [DefragmenterNames], each after a "+", to be tried in
// turn, as in "ksp-ff+reroute+pushpull-shortest". docs/strategies.md describes them.
//
// A name that ends in "-fs" or "-as" may take "-fallback", as in "sfps-lbr-as-fallback",
// which sets FallBack in [alloc.FixedOptions] or [alloc.AdaptiveOptions].
func NamedStrategy(name string, o Options) (Strategy, error) {
	if o.K = cmp.Or(o.K, 3); o.K < 1 || o.K > routing.MaxK {
		return Strategy{}, fmt.Errorf("eon: k is %d, not between 1 and %d", o.K, routing.MaxK)
	}
	if o.Cost == nil {
		o.Cost = routing.ByLength
	}
	if o.Router == nil {
		o.Router = routing.KShortest(o.K, o.Cost)
	}
	if o.Rand == nil {
		o.Rand = rand.New(rand.NewPCG(1, 2))
	}
	parts, all := strings.Split(strings.ToLower(name), "+"), namedStrategies()
	base := parts[0]
	if plain := strings.TrimSuffix(base, "-fallback"); plain != base && (strings.HasSuffix(plain, "-fs") || strings.HasSuffix(plain, "-as")) {
		base, all = plain, mixedLineRateStrategies(true)
	}
	i := slices.IndexFunc(all, func(s namedStrategy) bool { return s.name == base })
	if i < 0 {
		return Strategy{}, fmt.Errorf("eon: unknown strategy %q (choose from %s; -fallback may follow -fs or -as)", parts[0], strings.Join(StrategyNames(), ", "))
	}
	s := all[i].build(o)
	var chain []defrag.Defragmenter
	for _, suffix := range parts[1:] {
		if s.Defragmenter = namedDefragmenters(o)[suffix]; s.Defragmenter == nil {
			return Strategy{}, fmt.Errorf("eon: unknown defragmenter %q (choose from %s)", suffix, strings.Join(DefragmenterNames(), ", "))
		}
		chain = append(chain, s.Defragmenter)
	}
	if len(chain) > 1 {
		s.Defragmenter = defrag.Chain(chain...)
	}
	return s, nil
}

func namedDefragmenters(o Options) map[string]defrag.Defragmenter {
	pushPull := defrag.PushPullOptions{MaxDelaySlots: o.MaxDelaySlots}
	return map[string]defrag.Defragmenter{
		"reroute":           defrag.Reroute(defrag.RerouteOptions{MaxMoves: o.MaxMoves, Router: o.Router}),
		"pushpull-wm":       defrag.PushPullWM(pushPull),
		"pushpull-shortest": defrag.PushPullShortest(pushPull),
		"pushpull-mindelay": defrag.PushPullMinDelay(pushPull),
		"convert-ff":        defrag.ConvertFirstFit(defrag.ConvertOptions{}),
		"convert-mincost":   defrag.ConvertMinCost(defrag.ConvertOptions{}),
	}
}

// DefragmenterNames lists what may follow a "+" in the name of a strategy.
func DefragmenterNames() []string { return slices.Sorted(maps.Keys(namedDefragmenters(Options{}))) }
