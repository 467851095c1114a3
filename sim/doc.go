// Package sim compares routing and spectrum assignment (RSA) strategies on simulated dynamic
// traffic. It is optional: the simulator is just one caller of [eon.Controller].
//
// # Where to begin
//
// Take the setting of a paper from [NamedScenario], and turn it into an [Experiment] with
// [Scenario.Experiment]. Or fill in an Experiment yourself: it is a network, a [Traffic] model or
// a [Trace], the strategies to compare, and the offered loads. Add a strategy of your own as a
// [Contender].
//
// [Run] returns a [Result] for each strategy and load. [Result.Estimate] gives any [Metric], such
// as the blocking probability, with its confidence interval. [Result.Difference] tells whether two
// strategies differ. [WriteTable] and [WriteCSV] print results.
//
// # Going further
//
//   - [Capacity] finds the load at which a strategy reaches a target blocking, and [CutBound]
//     gives a ceiling on that load.
//   - A [Breakdown] splits the results by class of demand or by node pair.
//   - The fields Protection, MTBF and MTTR of an Experiment add backup paths and failures. A
//     [FailureUnit] chooses whether fibers, ducts or nodes fail.
//   - A result file lets a long run resume. [Shard] and [Merge] spread a run over machines.
//   - [PlanDemands] places a list of demands, and [WritePlans] prints the plan.
//   - [WriteDecisions] lists the route and the slots of each request, and an observer sees
//     every [Event].
//   - Package [github.com/flexgrid-go/eon/sim/chart] draws results, and package
//     [github.com/flexgrid-go/eon/sim/simtest] compares strategies under go test -bench.
//
// # Repeatability
//
// The requests depend only on the seed and the number of the replication. So every strategy sees
// the same requests, and one point of a sweep equals a run of that point alone. No result but the
// timings depends on the number of workers. Memory does not grow with the number of requests.
package sim
