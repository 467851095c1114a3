package modes

import "math"

// Point is a point of a [Curve].
type Point struct{ At, DB float64 }

// Curve gives the penalty for one impairment. Its points rise, and its penalty never falls. The
// exact searches rely on that: more of an impairment is never better.
type Curve []Point

// at returns the penalty in dB, which is +Inf beyond the last point, and 0 if there are no points.
func (c Curve) at(x float64) float64 {
	if len(c) == 0 {
		return 0
	}
	var before Point
	for _, next := range c {
		if x == next.At {
			return next.DB
		}
		if x < next.At {
			share := (x - before.At) / (next.At - before.At)
			// The conversion keeps the product from fusing with the sum, which would round differently
			// on some machines. The minimum keeps rounding from making the curve fall at a point.
			return min(before.DB+float64(share*(next.DB-before.DB)), next.DB)
		}
		before = next
	}
	return math.Inf(1)
}

// Receiver says what dispersion, PMD and PDL cost a mode.
type Receiver struct {
	// MaxDispersionPsPerNm is 0 for no limit.
	MaxDispersionPsPerNm float64
	Dispersion, PMD, PDL Curve
}

// isIdeal reports whether the receiver tolerates any impairment at no cost.
func (r *Receiver) isIdeal() bool {
	return r.MaxDispersionPsPerNm == 0 && len(r.Dispersion)+len(r.PMD)+len(r.PDL) == 0
}

// penaltyDB returns the sum of the three penalties, or +Inf if the receiver does not work at all.
func (r *Receiver) penaltyDB(s *Sums) float64 {
	if r.MaxDispersionPsPerNm != 0 && s.DispersionPsPerNm > r.MaxDispersionPsPerNm {
		return math.Inf(1)
	}
	return r.Dispersion.at(s.DispersionPsPerNm) + r.PMD.at(math.Sqrt(s.PMDSquared)) + r.PDL.at(math.Sqrt(s.PDLSquared))
}
