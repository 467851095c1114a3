package sim

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/flexgrid-go/eon/sim/internal/resultfile"
)

// Shard is one of Count parts of a sweep, numbered from 0. The zero Shard is the
// whole. Seeds follow from the replication and never from the shard, so the parts
// merge into the result of a single run.
type Shard struct{ Index, Count int }

// Merge returns the results that result files hold together, as [Run] or [Capacity]
// would have returned them, apart from timings. It refuses, and names, a part that is
// missing, unfinished, repeated or of another experiment.
func Merge(paths ...string) ([]Result, error) {
	if len(paths) == 0 {
		return nil, errors.New("sim: no files to merge")
	}
	var first resultfile.Header
	done, pathOf := make(map[job][]tally), make(map[int]string)
	for i, path := range paths {
		h, entries, err := resultfile.Read(path)
		if i == 0 {
			first = h
		}
		switch {
		case err != nil:
			return nil, fmt.Errorf("sim: %s: %w", path, err)
		case h.Fingerprint != first.Fingerprint:
			return nil, fmt.Errorf("sim: %s is of another experiment than %s: the scenario, a flag or the seed differs", path, paths[0])
		case h.Shards != first.Shards:
			return nil, fmt.Errorf("sim: %s is one of %d shards, but %s is one of %d", path, h.Shards, paths[0], first.Shards)
		case pathOf[h.Shard] != "":
			return nil, fmt.Errorf("sim: shard %d/%d is repeated: %s and %s", h.Shard, h.Shards, pathOf[h.Shard], path)
		}
		pathOf[h.Shard] = path
		maps.Copy(done, entries)
	}
	var missing []string
	for shard := 0; shard < first.Shards && len(missing) < 20; shard++ {
		if pathOf[shard] == "" {
			missing = append(missing, fmt.Sprintf("%d/%d", shard, first.Shards))
		}
	}
	if missing != nil {
		return nil, fmt.Errorf("sim: %d shard(s) are missing: %v", first.Shards-len(pathOf), missing)
	}
	s := &study{plan: first.Plan, done: done}
	s.work = func(_ context.Context, jobs []job) error {
		j, shard := jobs[0], 0
		for i, planned := range jobsAt(s.points()) {
			if planned == j {
				shard = i % first.Shards
			}
		}
		return fmt.Errorf("sim: %s (shard %d/%d) is unfinished: %s at %g Erlang, replication %d, is missing; run its command again",
			pathOf[shard], shard, first.Shards, s.Strategies[j.Contender], j.Load, j.Replication)
	}
	return s.results(context.Background())
}
