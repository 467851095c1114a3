// Package sim compares strategies on simulated traffic. It is optional, and is
// just one caller of the Controller.
//
// An [Experiment] is a network, a [Traffic] model, some strategies and some loads.
// [Run] gives a [Result] for each strategy and load, and a Result gives an
// [Estimate] of any [Metric] with its confidence interval, for all requests or
// for each class or node pair ([Breakdown]). A [Scenario] is an
// experiment as a JSON document; the literature's usual ones are built in.
//
// Requests follow from the seed and the replication alone. So every strategy sees
// the same ones, a point of a sweep equals a lone run, and no result but the
// timings depends on the number of workers. Memory does not grow with the number
// of requests.
package sim
