package stats

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Residuals returns a ratio of totals, and each sample's deviation from it to
// first order. With equal denominators, that is the sample's ratio less the mean.
func Residuals(total *Tally, samples []Tally, ratio func(*Tally) (num, den float64)) (mean float64, residuals []float64) {
	residuals = make([]float64, len(samples))
	num, den := ratio(total)
	if den == 0 {
		return 0, residuals
	}
	mean = num / den
	for i := range samples {
		n, d := ratio(&samples[i])
		residuals[i] = (n - float64(mean*d)) * float64(len(samples)) / den
	}
	return mean, residuals
}

// HalfWidth returns that of the Student-t interval.
func HalfWidth(residuals []float64, confidence float64) float64 {
	n := float64(len(residuals))
	if n < 2 {
		return 0
	}
	squares := 0.0
	for _, r := range residuals {
		squares += float64(r * r)
	}
	t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1 + confidence) / 2)
	return t * math.Sqrt(squares/(n-1)/n)
}

// manyEvents is where a count is as good as normal.
const manyEvents = 1e5

// CountHalfWidth returns the half-width of a share of events among independent trials:
// the longer arm of the binomial interval. That is exact with no events, or all, and
// otherwise is Garwood's Poisson limit, narrowed as the binomial's variance is.
func CountHalfWidth(events, trials int64, confidence float64) float64 {
	if trials <= 0 {
		return 0
	}
	k, n, tail := float64(max(min(events, trials-events), 0)), float64(trials), (1-confidence)/2
	if k == 0 {
		return -math.Expm1(math.Log(tail) / n)
	}
	arm := distuv.UnitNormal.Quantile(1-tail) * math.Sqrt(k)
	if k < manyEvents {
		arm = mathext.GammaIncRegCompInv(k+1, tail) - k
	}
	return min(arm/n*math.Sqrt(1-k/n), 1-k/n)
}

// Jain returns the index of Jain, Chiu and Hawe: 1 if all are equal, and 1/n if one has all.
func Jain(values []float64) float64 {
	var sum, squares float64
	for _, x := range values {
		sum, squares = sum+x, squares+float64(x*x)
	}
	if squares == 0 {
		return 1
	}
	return sum * sum / (float64(len(values)) * squares)
}
