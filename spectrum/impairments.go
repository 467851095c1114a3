package spectrum

import "github.com/flexgrid-go/eon/topology"

// LinkImpairments are what a link does to a signal, apart from adding noise. They add up along each
// transparent segment: dispersion as it is, and PMD and PDL by their squares. None is negative.
//
// An entry serves the reverse link too, unless that link has its own. With [Shared] directions, both
// links get the worse of each figure. If a link has several entries, the last one counts.
type LinkImpairments struct {
	Link topology.LinkID `json:"link"`
	// DispersionPsPerNm is the size of the link's chromatic dispersion.
	DispersionPsPerNm float64 `json:"dispersion_ps_per_nm,omitzero"`
	// PMDPs is the polarization-mode dispersion (PMD), in picoseconds.
	PMDPs float64 `json:"pmd_ps,omitzero"`
	// PDLdB is the polarization-dependent loss (PDL).
	PDLdB float64 `json:"pdl_db,omitzero"`
}

// NodeImpairments are what a node, such as a ROADM, does to a signal.
type NodeImpairments struct {
	Node topology.NodeID `json:"node"`
	// PMDPs and PDLdB are as for a link. They count for every transparent segment that begins at the
	// node, passes it or ends there.
	PMDPs float64 `json:"pmd_ps,omitzero"`
	PDLdB float64 `json:"pdl_db,omitzero"`
	// TerminalSNRdB, if it is not 0, is noise that a transparent segment gets if it begins or ends at
	// the node, beyond the TerminalSNRdB that every segment gets. It is for a signal whose symbol rate
	// is GBd. For a line rate with another symbol rate, the noise is in proportion.
	TerminalSNRdB float64 `json:"terminal_snr_db,omitzero"`
	GBd           float64 `json:"gbd,omitzero"`
}

// Penalties say how much more SNR a receiver needs for each impairment of a transparent segment.
// The three penalties are added.
//
// Each table has its points in rising order, and its penalty never falls. The penalty is interpolated
// linearly, from none at an impairment of 0 if no point is there. Beyond a table's last point, the
// mode does not work at all. An empty table gives no penalty and sets no limit.
type Penalties struct {
	// Dispersion is in ps/nm, PMD in ps and PDL in dB.
	Dispersion []Penalty `json:"dispersion,omitempty"`
	PMD        []Penalty `json:"pmd,omitempty"`
	PDL        []Penalty `json:"pdl,omitempty"`
}

// Penalty is one point of a table of [Penalties].
type Penalty struct {
	// At is the impairment, in the unit of its table.
	At float64 `json:"at"`
	DB float64 `json:"db"`
}
