package sdm

import "github.com/flexgrid-go/eon/spectrum"

// Pattern is the shape of a super-channel: SignalSlots adjacent slots, not counting the guard band,
// on each of Cores cores. It is the frequency slot allocation pattern (FSAP) of Zhang, Yeung and
// Jin, which they write as (I, M).
type Pattern struct{ SignalSlots, Cores int }

// Patterns returns the shapes in which a super-channel can carry signalSlots slots on at most
// maxCores cores, if each core needs a guard band of guard slots. It leaves out a shape that has
// more cores than another and is no narrower.
//
// The shapes are sorted by rising waste, and then by fewer cores. The paper calls this order aW
// (section 3.3). The waste is the guard bands, and the padding that makes all the cores equally
// wide (Eq. 3).
func Patterns(signalSlots, guard, maxCores int) []Pattern {
	return appendPatterns(nil, signalSlots, guard, min(maxCores, spectrum.MaxCores))
}

// appendPatterns is section 3.3 of the paper. It appends to an empty slice, whose storage it reuses.
func appendPatterns(patterns []Pattern, signalSlots, guard, maxCores int) []Pattern {
	// Eqs. 2 and 3: W = B x M + I x M - q.
	waste := func(p Pattern) int { return (guard+p.SignalSlots)*p.Cores - signalSlots }
	lastPerCore := 0
	for cores := 1; cores <= min(maxCores, signalSlots); cores++ {
		perCore := (signalSlots-1)/cores + 1 // I = ⌈q / M⌉
		if perCore == lastPerCore {
			continue
		}
		lastPerCore = perCore
		pattern := Pattern{SignalSlots: perCore, Cores: cores}
		// The pattern goes before those that waste more. They are few, since waste tends to rise with M.
		patterns = append(patterns, pattern)
		for i := len(patterns) - 1; i > 0 && waste(patterns[i-1]) > waste(pattern); i-- {
			patterns[i-1], patterns[i] = pattern, patterns[i-1]
		}
	}
	return patterns
}
