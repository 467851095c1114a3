package gn

import "math"

// Physical constants, in SI units. A fiber's figures are given at the reference wavelength.
const (
	planck      = 6.62607015e-34
	lightSpeed  = 299792458
	referenceM  = 1550e-9
	referenceHz = lightSpeed / referenceM
)

// Fiber describes a type of fiber by its figures at 1550 nm. Its loss, dispersion and gamma have no
// defaults; [DefaultLine] has those of standard single-mode fiber.
type Fiber struct {
	// LossDBPerKm is the attenuation, in dB/km.
	LossDBPerKm float64 `json:"loss_db_per_km"`
	// DispersionPsPerNmKm is the chromatic dispersion D, in ps/(nm km). It may be negative, but the
	// model does not work at zero.
	DispersionPsPerNmKm float64 `json:"dispersion_ps_per_nm_km"`
	// SlopePsPerNm2Km is the dispersion slope, in ps/(nm² km). If it is 0 and there is no Raman
	// gain, the group-velocity dispersion beta2 is the same at all frequencies.
	SlopePsPerNm2Km float64 `json:"dispersion_slope_ps_per_nm2_km"`
	// GammaPerWKm is the nonlinear coefficient gamma, in 1/(W km).
	GammaPerWKm float64 `json:"gamma_per_w_km"`
	// RamanPerWKmTHz is the slope of the Raman gain, in 1/(W km THz). If it is 0, Raman scattering
	// is ignored, and the interference follows the closed form of Poggiolini et al. Otherwise it
	// follows that of Semrau, Killey and Bayvel.
	RamanPerWKmTHz float64 `json:"raman_slope_per_w_km_thz"`
}

// attenuation returns the attenuation coefficient of power, per meter.
func (f Fiber) attenuation() float64 { return f.LossDBPerKm * math.Ln10 / 1e4 }

// effectiveM returns the length, in meters, of a lossless fiber with as much nonlinear effect as a
// length of this one.
func (f Fiber) effectiveM(km float64) float64 {
	attenuation := f.attenuation()
	return -math.Expm1(-attenuation*km*1e3) / attenuation
}

// dispersion returns D at a wavelength, in s/m².
func (f Fiber) dispersion(wavelengthM float64) float64 {
	return f.DispersionPsPerNmKm*1e-6 + f.SlopePsPerNm2Km*1e3*(wavelengthM-referenceM)
}

// beta2 returns the group-velocity dispersion at a frequency, in s²/m. For a fiber with no slope it
// is that at 1550 nm.
func (f Fiber) beta2(hz float64) float64 {
	wavelengthM := referenceM
	if f.SlopePsPerNm2Km != 0 {
		wavelengthM = lightSpeed / hz
	}
	return -f.dispersion(wavelengthM) * wavelengthM * wavelengthM / (2 * math.Pi * lightSpeed)
}

// betasAround returns the group-velocity dispersion, in s²/m, and its slope, in s³/m, for an
// expansion around a frequency.
func (f Fiber) betasAround(hz float64) (beta2, beta3 float64) {
	wavelengthM := lightSpeed / hz
	d := f.dispersion(wavelengthM)
	perOmega := wavelengthM / (2 * math.Pi * lightSpeed)
	beta2 = -d * wavelengthM * perOmega
	beta3 = perOmega * perOmega * (wavelengthM*wavelengthM*f.SlopePsPerNm2Km*1e3 + 2*wavelengthM*d)
	return beta2, beta3
}

// gamma returns the nonlinear coefficient at a frequency, in 1/(W m). It grows with frequency,
// partly because the effective area shrinks. The nonlinear index of silica and the radius of the
// core are those that GNPy uses.
func (f Fiber) gamma(hz float64) float64 {
	const (
		nonlinearIndex = 2.6e-20
		coreArea       = math.Pi * 4.2e-6 * 4.2e-6
	)
	gamma := f.GammaPerWKm / 1e3
	effectiveArea := 2 * math.Pi * nonlinearIndex / (referenceM * gamma)
	return gamma * hz / referenceHz * (1 + effectiveArea/coreArea*math.Log(hz/referenceHz))
}
