// Package eon decides how connections are carried through an elastic optical network.
//
// In such a network, the light of each fiber is divided into a few hundred narrow
// frequency slots. A connection, or lightpath, needs a route and a block of adjacent
// slots that is free on every link of it. How many slots depends on its rate and on
// the modulation, and denser modulations reach less far. As lightpaths come and go,
// the free slots break into gaps too small or too misaligned to use, and requests
// are blocked while much is free. Choosing well delays that, and moving live
// lightpaths undoes it.
//
// # Three interfaces
//
// A [Strategy] has three parts, and any one works with any other:
//
//   - a [routing.Router] finds candidate paths;
//   - an [alloc.Allocator] chooses the path, cores and slots;
//   - an optional [defrag.Defragmenter] makes room when nothing fits.
//
// They only read and propose. A [spectrum.Network] checks each proposal and applies
// it wholly or not at all, so a faulty algorithm gets an error and damages nothing.
// A [Controller] joins a network and a strategy behind one lock. It provisions and
// releases, protects, changes and restores, in transactions if you like, says why a request
// was blocked, and saves snapshots. Start with the example below.
//
// # Where the algorithms live
//
// Xu and Kim, "Dynamic Routing and Spectrum Allocation to Minimize Fragmentation in
// Elastic Optical Networks": [alloc.FASA] on [routing.KShortest].
//
// Wang et al., "A study on the Dynamic Routing and Spectrum Allocation in Elastic
// Optical Networks with Mixed Line Rates": [routing.SFPS], its baselines and link
// costs, [alloc.FixedSegmentation] and [alloc.AdaptiveSegmentation].
//
// Zhang, Yeung and Jin, "LBFA: A Load-Balanced and Fragmentation-Aware Resource
// Allocation Algorithm in Space-Division Multiplexing Elastic Optical Networks":
// [routing.LeastLoaded], [sdm.FirstFit] and [sdm.FragmentationAware].
//
// Coudert, Jaumard and Moataz, "Dynamic Routing and Spectrum Assignment with
// Non-Disruptive Defragmentation": [defrag.PushPullShortest],
// [defrag.PushPullMinDelay] and the heuristic [defrag.PushPullWM].
//
// Yin et al., "Dynamic on-demand defragmentation in flexible bandwidth elastic optical
// networks": [defrag.ConvertFirstFit] and [defrag.ConvertMinCost].
//
// Package alloc also has the classic fits, [alloc.MSCL], and eon's own
// [alloc.Headroom], which blocks least without moving anything; [defrag.Reroute] gains
// more with a spare transceiver. [NamedStrategy] builds the usual combinations.
//
// # Real networks
//
// A request may have [spectrum.Constraints], protection among them. A [spectrum.Config] may have
// several bands, noise figures, and crosstalk between cores. Every algorithm obeys them all.
// Package spectrum/gn works noise figures out, and [sdm.ElbowRoom] chooses cores under crosstalk.
// The examples show a fixed grid, bands, noise and crosstalk, each on a line of three nodes.
//
// # The other packages
//
// Package [topology] has the graph and ten built-in networks; topology/topoio and
// spectrum/formatio read users' files. Package sim compares strategies on simulated
// traffic, and sim/chart draws the results. Package eontest checks an algorithm of
// your own.
package eon
