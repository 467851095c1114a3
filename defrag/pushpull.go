package defrag

import "github.com/flexgrid-go/eon/defrag/internal/pushpull"

// PushPullOptions adjusts [PushPullWM], [PushPullShortest] and [PushPullMinDelay]. The zero value
// gives the defaults.
type PushPullOptions struct {
	// MaxDelaySlots is the furthest that any lightpath may slide for one request. The default is
	// no limit.
	MaxDelaySlots int
	// StepLimit is the most partial paths that one path search may extend. A search that needs
	// more blocks the request with [spectrum.SearchLimit]. The default is 1,000,000.
	StepLimit int
}

// PushPullWM returns a push-pull defragmenter that keeps to the router's paths. It is the
// heuristic of Wang and Mukherjee, "Provisioning in elastic optical networks with non-disruptive
// defragmentation", Journal of Lightwave Technology 31(15), 2013, as Coudert et al. describe it.
//
// The heuristic sorts the n lightpaths that share a link with a path by where each would end if
// everything slid as far down as it goes. The n+1 gaps in that order are the decision positions.
// It takes the decision position of least delay, over all the paths. Ties go to the earlier path,
// the lower start, and then the lower core.
//
// With no limit on the delay, the heuristic frees a path whenever that can be done. But another
// position may have less delay: [PushPullShortest] finds that one.
//
// The function to read beside the paper is wangMukherjee, in internal/pushpull/paper.go.
func PushPullWM(o PushPullOptions) Defragmenter {
	return builtIn{pushpull.New(pushpull.WangMukherjee, pushpull.Options(o))}
}

// PushPullShortest returns a push-pull defragmenter that finds the shortest path, by km, on which
// room can be made, and then the position of least delay on that path. It searches all the paths
// that the router's policy allows, and not only those that the router gave. Ties between positions
// go to the lower start, and then the lower core.
//
// It is the first exact algorithm of Coudert et al. (section 3 and Algorithm 1), with these
// departures:
//
//   - As printed, Algorithm 1 tests whether a decision position can be freed, but not the positions
//     derived from it, and so may choose one that cannot be freed. Here each is tested.
//   - The half in Eq. 1 is rounded down, and no delay is below 0.
//   - A lightpath that is as near to one side of the new block as to the other goes below it. In
//     the paper it goes above.
//   - The paper has one width for a request. Here each mode is searched within its reach.
//
// The example marked Paper writes the algorithm out on the public API. The functions to read beside
// the paper are shortestPath and algorithm1, in internal/pushpull/paper.go.
func PushPullShortest(o PushPullOptions) Defragmenter {
	return builtIn{pushpull.New(pushpull.Shortest, pushpull.Options(o))}
}

// PushPullMinDelay returns a push-pull defragmenter that finds the least delay over all paths and
// positions. Of the paths with that delay, it takes the shortest by km. Like [PushPullShortest], it
// searches all the paths that the router's policy allows.
//
// It is the second exact algorithm of Coudert et al. (section 4 and Algorithm 2). The paper runs a
// bottleneck path search for each position. This finds the same delay faster, by trying a few delays
// and searching all positions at once. The departures of PushPullShortest hold here too.
//
// The function to read beside the paper is algorithm2, in internal/pushpull/paper.go.
func PushPullMinDelay(o PushPullOptions) Defragmenter {
	return builtIn{pushpull.New(pushpull.MinDelay, pushpull.Options(o))}
}
