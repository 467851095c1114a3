package eontest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// features says what one test network has. The rest of the network is drawn at random: its
// topology, its number of slots and its guard band.
type features struct {
	cores      int
	directions spectrum.Directions
	conversion spectrum.Conversion
	// lineRates gives the network fixed line rates in place of modulation formats.
	lineRates bool
	// constraints gives the grid steps and link ranges, and half of the requests constraints.
	constraints bool

	bands bool
	noise bool
	// impairments adds to the noise: classes of signal, penalties, and noise at nodes. With constraints,
	// requests also ask for transceivers and spacings.
	impairments      bool
	crosstalk        spectrum.Crosstalk
	crosstalkAsNoise bool
}

// testNetworks lists the networks, the simplest first. An algorithm therefore fails on the first
// network that has the feature it gets wrong, and the error can name that feature.
func testNetworks() []features {
	var all []features
	conversions := []spectrum.Conversion{
		spectrum.NoConversion, spectrum.PreSwitch, spectrum.PostSwitch, spectrum.UnlimitedConversion,
	}
	directions := []spectrum.Directions{spectrum.Shared, spectrum.Separate}
	for _, conversion := range conversions {
		for _, d := range directions {
			for _, cores := range []int{1, 3} {
				all = append(all, features{cores: cores, directions: d, conversion: conversion})
			}
		}
	}
	for i, conversion := range conversions {
		for _, cores := range []int{1, 3} {
			f := features{cores: cores, directions: directions[i%2], conversion: conversion}
			f.constraints = true
			all = append(all, f)
		}
	}
	for i, f := range physicalLayers() {
		f.directions = directions[i%2]
		f.conversion = conversions[1+i%3] // so that no defragmenter has to refuse the network
		all = append(all, f)
	}
	for i := range all {
		all[i].lineRates = i%3 == 0 || all[i].lineRates
	}
	return all
}

// physicalLayers lists bands, noise and each kind of crosstalk alone, and then in combination. An
// algorithm that refuses one of them is thus still tested on the others.
func physicalLayers() []features {
	return []features{
		{cores: 1, bands: true},
		{cores: 3, bands: true, constraints: true},
		{cores: 1, noise: true},
		{cores: 1, noise: true, constraints: true},
		{cores: 3, crosstalk: spectrum.WorstCase},
		{cores: 3, crosstalk: spectrum.WorstCase, constraints: true},
		{cores: 3, crosstalk: spectrum.Precise},
		{cores: 3, crosstalk: spectrum.Precise, constraints: true},
		{cores: 1, bands: true, noise: true},
		{cores: 3, bands: true, noise: true, crosstalk: spectrum.WorstCase, crosstalkAsNoise: true},
		{cores: 3, bands: true, noise: true, crosstalk: spectrum.Precise, constraints: true},
		{cores: 3, noise: true, crosstalk: spectrum.Precise, crosstalkAsNoise: true},
		{cores: 1, noise: true, impairments: true, lineRates: true},
		{cores: 1, noise: true, impairments: true, constraints: true},
		{cores: 3, bands: true, noise: true, impairments: true, lineRates: true, constraints: true},
		{cores: 3, noise: true, impairments: true, lineRates: true, crosstalk: spectrum.Precise, crosstalkAsNoise: true},
	}
}

// newNetwork returns an empty network of five nodes that has the features.
func (f features) newNetwork(rng *rand.Rand) (*spectrum.Network, error) {
	// 64 slots end at the edge of a word of a mask, and 70 just beyond it.
	slots := testnet.Pick(rng, 24, 64, 70)
	c := testnet.RandomConfig(rng, slots, f.cores)
	c.Directions = f.directions
	c.Conversion = f.conversion
	if f.lineRates {
		c.Formats = nil
		c.LineRates = []spectrum.LineRate{
			{Name: "low", Gbps: 40, Slots: 3},
			{Name: "high", Gbps: 400, Slots: 5, ReachKm: 500},
			{Name: "far", Gbps: 400, Slots: 8, ReachKm: 1200},
		}
	}
	const nodes, extraFibers, regeneratorChance = 5, 3, 0.25
	t := testnet.RandomTopology(rng, nodes, extraFibers, regeneratorChance)
	if f.constraints {
		c = testnet.RealGrid(rng, t, c)
	}
	if f.bands {
		addBands(&c, rng)
	}
	if f.noise {
		addNoise(&c, t, rng)
	}
	if f.impairments {
		c = testnet.Impaired(rng, t, c)
	}
	if f.crosstalk != spectrum.NoCrosstalk {
		addCrosstalk(&c, f.crosstalk)
		c.CrosstalkAsNoise = f.crosstalkAsNoise
	}
	return spectrum.NewNetwork(t, c)
}

// addBands divides the slots into an L band and a C band above it. The most efficient format or
// line rate works only in the C band, so the lowest free slots are often the wrong ones for it.
func addBands(c *spectrum.Config, rng *rand.Rand) {
	// A band must hold a whole number of start steps.
	step := max(c.StartStep, 1)
	half := (c.Slots/2 + step - 1) / step * step
	c.Bands = []spectrum.NamedBand{{Name: "L", Slots: half}, {Name: "C", Slots: half}}
	c.Slots = 0
	c.WaiveTopGuard = false // a config may not have it together with several bands
	c.BandOrder = testnet.Pick(rng, []string{"L", "C"}, []string{"C", "L"})
	c.FillBands = rng.IntN(2) == 0
	for i := range c.Formats {
		if c.Formats[i].Name == "near" {
			c.Formats[i].Band = "C"
		}
	}
	for i := range c.LineRates {
		if c.LineRates[i].Name == "high" {
			c.LineRates[i].Band = "C"
		}
	}
}

// addNoise gives each link an SNR in each band that has nothing to do with its length. A mode may
// then be within its reach in km and still miss its SNR threshold.
func addNoise(c *spectrum.Config, t *topology.Topology, rng *rand.Rand) {
	bands := c.Bands
	if len(bands) == 0 {
		bands = []spectrum.NamedBand{{}} // a figure that names no band holds for all slots
	}
	for _, band := range bands {
		for l := range topology.LinkID(t.NumLinks()) {
			snr := 14 + float64(10*rng.Float64())
			c.Noise = append(c.Noise, spectrum.LinkNoise{Link: l, Band: band.Name, SNRdB: snr})
		}
	}
	c.TerminalSNRdB = 25
	c.MarginDB = 1
	thresholdsDB := map[string]float64{"low": 9, "far": 10, "mid": 13, "near": 16, "high": 16}
	for i, format := range c.Formats {
		c.Formats[i].MinSNRdB = thresholdsDB[format.Name]
	}
	for i, rate := range c.LineRates {
		c.LineRates[i].MinSNRdB = thresholdsDB[rate.Name]
	}
}

// addCrosstalk lays three cores in a row, so that the middle core has more crosstalk than the
// outer two. Beside one signal, the thresholds are reached after about 900, 450 and 230 km.
func addCrosstalk(c *spectrum.Config, kind spectrum.Crosstalk) {
	c.Crosstalk = kind
	c.CouplingPerKm = 1.1e-5
	c.CoreLayout = [][]int{{1}, {0, 2}, {1}}
	thresholdsDB := map[string]float64{"low": -20, "far": -20, "mid": -23, "near": -26, "high": -26}
	for i, format := range c.Formats {
		c.Formats[i].MaxCrosstalkDB = thresholdsDB[format.Name]
	}
	for i, rate := range c.LineRates {
		c.LineRates[i].MaxCrosstalkDB = thresholdsDB[rate.Name]
	}
}

// describe names what a network has, for an error message.
func (f features) describe(v *spectrum.View) string {
	parts := []string{
		fmt.Sprintf("%d core(s) of %d slots", v.Cores(), v.Slots()),
		fmt.Sprintf("a guard band of %d slot(s)", v.Guard()),
		fmt.Sprintf("%v directions", v.Directions()),
	}
	if f.constraints {
		parts = append(parts, "grid steps and link ranges")
	}
	if f.bands {
		parts = append(parts, "two bands")
	}
	if f.noise {
		parts = append(parts, "noise")
	}
	if f.impairments {
		parts = append(parts, "impairments")
	}
	switch f.crosstalk {
	case spectrum.WorstCase:
		parts = append(parts, "worst-case crosstalk")
	case spectrum.Precise:
		parts = append(parts, "precise crosstalk")
	}
	return strings.Join(parts, ", ")
}

// advice tells an algorithm's author how to respect the physical layer of a network that refused a
// proposal. Each hint begins a new line. It is empty for a network with no physical layer.
func (f features) advice() string {
	var hints string
	if f.bands {
		hints += "\nWith several bands, each mode is for one band, and a block must lie inside it. " +
			"Pass the mode from View.Modes unchanged to View.Footprint, and take a start from " +
			"Footprint.Starts. For a lightpath that moves, use View.FootprintOf."
	}
	if f.noise {
		hints += "\nWith noise, a mode that reaches in km may still miss its SNR threshold. " +
			"Take the modes of each path from View.Modes."
	}
	if f.impairments {
		hints += "\nWith impairments, View.Noise is not enough: a mode also has penalties. " +
			"A search that goes link by link adds them up with View.Accumulate. " +
			"A request may ask for a spacing, so take the width of a block from View.Footprint."
	}
	switch f.crosstalk {
	case spectrum.WorstCase:
		hints += "\nWith worst-case crosstalk, a mode may work on only some cores. " +
			"Pass the mode from View.Modes unchanged to View.Footprint, and keep to Footprint.Cores."
	case spectrum.Precise:
		hints += "\nWith precise crosstalk, a free block may still take the new signal, or one on " +
			"an adjacent core, over its crosstalk threshold. Take a start from Footprint.Starts, " +
			"which leaves such blocks out. Try a plan with moves on a View.Clone first."
	}
	if hints == "" {
		return ""
	}
	return hints + "\nIf the algorithm is not meant for such a network, refuse the network in a " +
		"Validate method (see eon.Validator), and this test skips it."
}
