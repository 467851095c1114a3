// Package gn estimates the quality of transmission (QoT) of a line system, as its generalized
// signal-to-noise ratio (GSNR). The GSNR counts two kinds of noise: the amplified spontaneous
// emission (ASE) of the amplifiers, and the nonlinear interference (NLI) of the fiber, by the
// closed-form Gaussian-noise (GN) model.
//
// # Where to begin
//
// To have a network choose modulation formats by SNR, describe its equipment with a [Line], and
// call [Line.Configure]. That fills in the noise of every link in a [spectrum.Config], for a fully
// loaded network. [Line.LiveGSNRdB] later gives each lightpath's GSNR under the actual load.
//
// A Line that package lineio reads from GNPy's equipment file has [Equipment]. Each link is then
// designed as GNPy designs it, and each line rate gets GNPy's verdict.
//
// To study one chain of spans without a network, call [GSNR] with any channels on any spans.
// [BestPowerShiftDB] finds the best launch power for them.
//
// # Conventions
//
// Every SNR is measured in the signal's own bandwidth, which is its symbol rate. For the OSNR in
// 0.1 nm, add 10 log10(GBd / 12.5) dB. docs/physics.md describes the model, its limits, and how
// well it agrees with GNPy.
package gn
