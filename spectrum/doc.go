// Package spectrum keeps the books of an elastic optical network: which
// frequency slots of which core and link are held by which lightpath.
//
// A [Network] is the only thing that changes state. It checks every proposal
// and applies it wholly or not at all. Routers, allocators and defragmenters get its
// read-only [View], so a faulty one cannot damage it.
//
// The View says what is permitted, and the Network checks by the same answers: which
// links a request may use ([View.MayUse], [View.Permits]), which modes work on a path
// ([View.Modes]), and which starts a mode may take there ([View.Footprint]).
//
// Slots count from 0, and a [Block] of them is half-open. A lightpath's block
// is its signal slots and then [Config].Guard slots on the high side. The signal
// slots follow from the request and the best [Mode] that reaches along the path.
//
// A [Config] may add a fixed grid, several bands, noise and [Crosstalk], and a request
// [Constraints]. The lightpaths of one request, its carriers and its protection, are a
// [Service]. [View.Clone] gives a network to try changes on.
//
// A Network and its View are for one goroutine at a time. The Controller of
// package eon adds the lock.
package spectrum
