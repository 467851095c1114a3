// Package spectrum keeps the books of an elastic optical network: which frequency slots of which
// core and link are held by which lightpath, and what a new lightpath is permitted to take.
//
// # Where to begin
//
// [NewNetwork] makes a [Network] from a topology and a [Config]. A [Request] asks for a rate between
// two nodes. Routing and spectrum assignment (RSA) answers it with an [Assignment]: a path, cores
// and a [Block] of slots. [Network.Apply] checks the assignment and sets up a [Lightpath], and
// [Network.Release] ends it. The example of Network.Apply goes through these steps. To have them
// taken for you, by algorithms of your choice, use the Controller of package eon.
//
// Only a Network changes the state. It checks every proposal, and applies it wholly or not at all.
// Routers, allocators and defragmenters get its read-only [View], so a faulty algorithm cannot
// damage the network.
//
// A lightpath that holds slots is called live, or lit. One that a fiber cut took down has failed: it
// holds no slots, but keeps its ID until it is restored or released.
//
// # The rules
//
// Slots count from 0, and a Block is a half-open range of them. A lightpath holds one block of
// adjacent slots (spectrum contiguity), and the same block on every link of its path (spectrum
// continuity). No slot is held twice. The block is the slots of the signal, followed on the high
// side by a guard band of [Config].Guard slots.
//
// The width of the signal follows from the request's rate and the best [Mode] whose quality of
// transmission (QoT) is good enough on the path. By default QoT is only a limit of reach. A Config
// may add SNR thresholds, [Crosstalk] between cores, several bands, a fixed grid and wavelength
// [Conversion]. A request may add [Constraints] of its own. If these ask for protection or for
// several carriers, the request gets several lightpaths, which together are a [Service].
//
// # Following a network
//
// [Network.Record] reports all that happens to a network as a list of [Change] values, and
// [Network.Replay] makes the same changes on another network. The Controller builds its feed, its
// journal and its standby on those two.
//
// # The methods of View: for writing an algorithm
//
// An algorithm asks three questions, and the Network checks its proposal by the same answers. An
// algorithm that asks them obeys every rule above without knowing of it.
//
//   - Which links may the request use? Ask [View.MayUse] for a link, and [View.Permits] for a path.
//   - Which modes work on this path? Ask [View.Modes]. [View.AllModes] gives those of any path.
//   - At which slots may this mode start? Ask [View.Footprint], and then [Footprint.First] or
//     [Footprint.Starts]. [Footprint.Block] turns a start into a block.
//
// To choose among the answers, read the free slots with [View.Free], [View.LinkFree], [View.IsFree]
// and [View.BusySlots]. If nothing fits, [View.WhyBlocked] gives the reason. A long search asks
// [View.Interrupted] now and then.
//
// A defragmenter proposes a [Plan] of moves. It finds the lightpaths with [View.Lightpaths], where
// each may go with [View.FootprintOf], [View.MayMove], [View.Narrowed] and [View.ConverterNeed], and
// what never moves with [View.Walls]. [View.Clone] gives it a network to try the plan on.
//
// # The methods of View: for inspecting a network
//
//   - Its setup: [View.Topology], [View.Config], [View.Slots], [View.Cores], [View.Guard],
//     [View.Directions], [View.Bands], [View.BandAt], [View.Crosstalk], [View.Neighbors].
//   - What it carries: [View.Lightpath], [View.Lightpaths], [View.NumLightpaths], [View.Service],
//     [View.Labeled], [View.Damaged], [View.Quality].
//   - How full it is: [View.Usage], [View.BandUsage], [View.Fragmentation], [View.Picture],
//     [View.PathPicture].
//   - What is unavailable: [View.Reservations], [View.InService], [View.Outages].
//   - Slots as ITU-T frequencies: [View.Channel], [View.ChannelBlock].
//   - Whether all is sound: [View.CheckRequest], [View.Check].
//   - Snapshots and migration: [View.MarshalJSON], [View.Onto], [View.Fingerprint].
//
// # The methods of View: the low-level rest
//
// Most programs need none of these. They serve tuned algorithms and the Controller.
//
//   - Slots, 64 at a time: [View.FreeWord], [View.OpenWord], [View.LitWord], [View.AppendFreeWords].
//   - Links that share their slots: [View.Row], [View.Rows], [View.NumRows].
//   - Bounds for a search: [View.Empty], [View.MaxSignalSlots], [View.Accumulate], [View.Noise],
//     [View.HasImpairments], [View.NodeAddsNoise].
//   - Shortcuts: [View.OnlyModeSlots], [View.Siblings].
//   - Planning a service: [View.Carriers], [View.NextID].
//
// # Concurrency
//
// A Network and its View are for one goroutine at a time. The Controller of package eon adds a lock.
package spectrum
