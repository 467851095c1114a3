package gn

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// The model works in SI units and linear ratios.
const (
	planck      = 6.62607015e-34
	lightSpeed  = 299792458
	referenceM  = 1550e-9
	referenceHz = lightSpeed / referenceM
)

// run is a number of like spans.
type run struct {
	Span
	count float64
}

// load is channels that are lit together. It remembers the interference in each kind of fiber,
// which is the costly part and does not depend on a span's length.
type load struct {
	hz, baud, watts             []float64
	totalWatts, meanHz, widthHz float64
	known                       map[launch][]float64
}

type launch struct {
	Fiber
	inputLossDB float64
}

func newLoad(channels []Channel) *load {
	n := len(channels)
	l := &load{hz: make([]float64, n), baud: make([]float64, n), watts: make([]float64, n), known: map[launch][]float64{}}
	low, high := math.Inf(1), 0.0
	for i, c := range channels {
		// Whole kHz make the gaps of an even comb exactly equal.
		l.hz[i], l.baud[i], l.watts[i] = math.Round(c.CenterTHz*1e9)*1e3, c.GBd*1e9, linear(c.PowerDBm)/1e3
		l.totalWatts += l.watts[i]
		l.meanHz += l.watts[i] * l.hz[i]
		low, high = min(low, l.hz[i]-l.baud[i]/2), max(high, l.hz[i]+l.baud[i]/2)
	}
	l.meanHz, l.widthHz = l.meanHz/l.totalWatts, high-low
	return l
}

// noise returns each channel's ratios of amplifier noise and of interference to its signal.
func (l *load) noise(runs []run) (ase, nli []float64, err error) {
	ase, nli = make([]float64, len(l.hz)), make([]float64, len(l.hz))
	for _, r := range runs {
		a, admitted := r.attenuation(), linear(-r.InputLossDB)
		effectiveM := -math.Expm1(-a*r.Km*1e3) / a
		key, scale, tilt := launch{Fiber: r.Fiber}, r.count*admitted*admitted, 0.0
		if r.RamanPerWKmTHz > 0 {
			key.inputLossDB, tilt = r.InputLossDB, l.ramanGain(r.Fiber, r.InputLossDB)*effectiveM
		} else {
			scale *= effectiveM * effectiveM
		}
		interference, err := l.interference(key)
		if err != nil {
			return nil, nil, err
		}
		for i, x := range interference {
			nli[i] += scale * x
		}
		l.amplify(ase, r.count*linear(r.NoiseFigureDB+r.InputLossDB+r.Km*r.LossDBPerKm+r.OutputLossDB), tilt)
	}
	for i := range ase {
		if math.IsNaN(ase[i]) || !(nli[i] >= 0) {
			return nil, nil, errors.New("the power is too high for the model of Raman scattering")
		}
	}
	return ase, nli, nil
}

// amplify adds the noise of an amplifier. Raman scattering has scaled each channel by
// exp(-tilt x its offset in Hz), keeping the total, and the gain undoes that.
func (l *load) amplify(ase []float64, figureTimesGain, tilt float64) {
	if tilt != 0 {
		sum := 0.0
		for i, hz := range l.hz {
			sum += l.watts[i] * math.Exp(-tilt*(hz-l.meanHz))
		}
		figureTimesGain *= sum / l.totalWatts
	}
	for i, hz := range l.hz {
		added := figureTimesGain * planck * hz * l.baud[i] / l.watts[i]
		if tilt != 0 {
			added *= math.Exp(tilt * (hz - l.meanHz))
		}
		ase[i] += added
	}
}

// ramanGain is the Raman gain of the whole load, for each meter and each hertz of offset.
func (l *load) ramanGain(f Fiber, inputLossDB float64) float64 {
	return l.totalWatts * linear(-inputLossDB) * f.RamanPerWKmTHz * 1e-15
}

func (l *load) interference(key launch) ([]float64, error) {
	if sums, ok := l.known[key]; ok {
		return sums, nil
	}
	beta2 := make([]float64, len(l.hz))
	for i, hz := range l.hz {
		if beta2[i] = key.beta2(hz); beta2[i]*beta2[0] <= 0 {
			return nil, fmt.Errorf("the slope gives zero dispersion between %.6g and %.6g THz, where the model fails", l.hz[0]/1e12, hz/1e12)
		}
	}
	var sums []float64
	if key.RamanPerWKmTHz > 0 {
		sums = l.semrau(key)
	} else {
		sums = l.poggiolini(key.attenuation(), beta2)
	}
	for i, hz := range l.hz {
		gamma := key.gamma(hz)
		sums[i] *= gamma * gamma
	}
	l.known[key] = sums
	return sums, nil
}

// poggiolini is equations 120 and 123 of Poggiolini et al., "A Detailed Analytical Derivation of the GN
// Model of Non-Linear Interference in Coherent Optical Transmission Systems", less the factor
// (gamma Leff)^2.
func (l *load) poggiolini(a float64, beta2 []float64) []float64 {
	weight := func(gap, b, baud, otherBaud float64) float64 {
		x := math.Pi * math.Pi * b * baud / a
		return 32.0 / 27 * a / (4 * math.Pi * b) * asinhDifference(x*(gap+otherBaud/2), x*(gap-otherBaud/2))
	}
	n := len(l.hz)
	sums, density2 := make([]float64, n), make([]float64, n)
	hz, baud, beta2 := l.hz, l.baud[:n], beta2[:n]
	for i := range n {
		density2[i] = l.watts[i] * l.watts[i] / (baud[i] * baud[i])
	}
	if l.isEvenComb() && beta2[0] == beta2[n-1] {
		// A pair's weight then depends only on how many places apart it is.
		byOffset := make([]float64, 2*n-1)
		for apart := range n {
			w := weight(math.Abs(hz[apart]-hz[0]), math.Abs(beta2[0]), baud[0], baud[0])
			byOffset[n-1-apart], byOffset[n-1+apart] = w, w
		}
		byOffset[n-1] /= 2
		for i := range n {
			sums[i] = floats.Dot(byOffset[n-1-i:][:n], density2)
		}
		return sums
	}
	for i := range n {
		sums[i] += weight(0, math.Abs(beta2[i]), baud[i], baud[i]) / 2 * density2[i]
		for k := range i {
			gap, b := math.Abs(hz[k]-hz[i]), math.Abs(beta2[i]+beta2[k])/2
			w := weight(gap, b, baud[i], baud[k])
			if sums[i] += w * density2[k]; baud[k] != baud[i] {
				w = weight(gap, b, baud[k], baud[i])
			}
			sums[k] += w * density2[i]
		}
	}
	return sums
}

func (l *load) isEvenComb() bool {
	for i := 1; i < len(l.hz); i++ {
		if l.baud[i] != l.baud[0] || l.hz[i]-l.hz[i-1] != l.hz[1]-l.hz[0] {
			return false
		}
	}
	return true
}

// atans returns atan(x) and atan(x/2). All but close neighbors have a large x, where a short
// series is within 1e-9 and much faster.
func atans(x float64) (one, half float64) {
	if math.Abs(x) < 100 {
		return math.Atan(x), math.Atan(x / 2)
	}
	right, r := math.Copysign(math.Pi/2, x), 1/x
	third := r * r * r * (1.0 / 3)
	return right - r + third, right - 2*r + 8*third
}

// asinhDifference takes one logarithm in place of two.
func asinhDifference(u, v float64) float64 {
	if v < 0 {
		return math.Asinh(u) - math.Asinh(v)
	}
	return math.Log((u + math.Sqrt(u*u+1)) / (v + math.Sqrt(v*v+1)))
}

// semrau is the interference of a long span by Semrau, Killey and Bayvel, "A Closed-Form Approximation of
// the Gaussian Noise Model in the Presence of Inter-Channel Stimulated Raman Scattering", less
// the factor gamma^2.
func (l *load) semrau(f launch) []float64 {
	a, raman, n := f.attenuation(), l.ramanGain(f.Fiber, f.inputLossDB), len(l.hz)
	m, asymptoticM := lightSpeed/l.meanHz, 1/a
	d, perOmega := f.dispersion(m), m/(2*math.Pi*lightSpeed)
	beta2, beta3 := -d*m*perOmega, perOmega*perOmega*(m*m*f.SlopePsPerNm2Km*1e3+2*m*d)
	y, u, v, sums := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for k := range n {
		y[k] = l.hz[k] - l.meanHz
		t, power := (2*a-y[k]*raman)*(2*a-y[k]*raman), l.watts[k]*l.watts[k]/(3*a*a*l.baud[k])
		u[k], v[k] = power*(t-a*a)/a, power*(4*a*a-t)/(2*a)
	}
	for i, baud := range l.baud {
		p := 1.5 * math.Pi * math.Pi * (beta2 + 2*math.Pi*beta3*y[i])
		x := p * baud * baud / (math.Pi * a)
		sums[i] += 4.0 / 9 * math.Pi / (p * baud) * (u[i]*math.Asinh(x) + v[i]*math.Asinh(x/2))
		for k := range i {
			q := 2 * math.Pi * math.Pi * (y[k] - y[i]) * (beta2 + math.Pi*beta3*(y[i]+y[k]))
			one, half := atans(q * baud * asymptoticM)
			scale := 32.0 / 27 / q
			sums[i] += scale * (u[k]*one + v[k]*half)
			if l.baud[k] != baud {
				one, half = atans(q * l.baud[k] * asymptoticM)
			}
			sums[k] += scale * (u[i]*one + v[i]*half)
		}
	}
	return sums
}

func (f Fiber) attenuation() float64 { return f.LossDBPerKm * math.Ln10 / 1e4 }

func (f Fiber) dispersion(wavelengthM float64) float64 {
	return f.DispersionPsPerNmKm*1e-6 + f.SlopePsPerNm2Km*1e3*(wavelengthM-referenceM)
}

func (f Fiber) beta2(hz float64) float64 {
	m := referenceM
	if f.SlopePsPerNm2Km != 0 {
		m = lightSpeed / hz
	}
	return -f.dispersion(m) * m * m / (2 * math.Pi * lightSpeed)
}

// gamma grows with frequency as the mode shrinks, with GNPy's figures for silica and the core.
func (f Fiber) gamma(hz float64) float64 {
	const n2, coreArea = 2.6e-20, math.Pi * 4.2e-6 * 4.2e-6
	gamma := f.GammaPerWKm / 1e3
	area := 2 * math.Pi * n2 / (referenceM * gamma)
	return gamma * hz / referenceHz * (1 + area/coreArea*math.Log(hz/referenceHz))
}
