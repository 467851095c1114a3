// Package gnpyjob turns GNPy's service requests into a demand list. docs/formats.md says what becomes
// of each key. Begin with [Read].
//
// The JSON and the sheet are each read into a job, which has what the file says in one form. The rest
// of the package makes requests of a job.
package gnpyjob

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/flexgrid-go/eon/internal/input/demandfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/linesystem"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// Network is what a job's warnings depend on, apart from the topology. The zero value stands for a
// network with shared directions, of whose line nothing is known.
type Network struct {
	// PowerDBm is the line's power for each channel, and TransmitterDBm is that of its transmitters.
	PowerDBm, TransmitterDBm linesystem.Optional
	// SeparateDirections is set if a lightpath holds its slots in one direction only.
	SeparateDirections bool
}

// job is a file of services.
type job struct {
	network  Network
	services []service
	groups   []group
	// notes has the warnings about requests, by their IDs, and warnings has the others.
	notes    linesystem.Notes
	warnings []string
	// droppedHops has a warning for each name. They are kept apart, so that they crowd out no others.
	droppedHops linesystem.Notes
}

// service is one request as the file has it. A figure that the file leaves out is 0.
type service struct {
	id                  string
	line                int
	source, destination string
	transceiver, mode   string
	spacingGHz, gbps    float64
	// loadChannels is how many channels GNPy lights when it judges the request.
	loadChannels float64
	// powerDBm and transmitterDBm are the request's own figures for those of a [Network].
	powerDBm, transmitterDBm linesystem.Optional
	isBidirectional          bool
	slots                    []frequencySlot
	hops                     []hop
}

// Read returns the requests in the order of the file, and warns of what they cannot express.
func Read(file *demandfile.Services, t *topology.Topology, n Network) (requests []spectrum.Request, warnings []string, err error) {
	j := &job{network: n}
	if file.JSON != nil {
		err = j.readJSON(file.JSON)
	} else {
		err = j.readSheet(file)
	}
	if err != nil {
		return nil, nil, err
	}
	if len(j.services) == 0 {
		return nil, nil, errors.New("the file has no requests")
	}
	groupsOf, err := j.groupsByRequest()
	if err != nil {
		return nil, nil, err
	}
	places := newPlaces(t)
	for _, s := range j.services {
		r, err := j.requestOf(s, places, groupsOf[s.id])
		if err != nil {
			return nil, nil, textfile.Errorf(s.line, "request %s: %w", textfile.Quote(s.id), err)
		}
		requests = append(requests, r)
	}
	return requests, slices.Concat(j.warnings, j.notes.Warnings(), j.droppedHops.Warnings()), nil
}

// note warns of a problem of one request. All requests with the same problem share a line.
func (j *job) note(s service, problem string) { j.notes.Add(problem+", in request(s)", s.id) }

func (j *job) requestOf(s service, p *places, groups []spectrum.DisjointGroup) (r spectrum.Request, err error) {
	if strings.ContainsFunc(s.id+s.transceiver+s.mode, unicode.IsControl) {
		return r, errors.New("its ID, transceiver or mode is not printable")
	}
	source, errSource := p.nodes.Named(s.source)
	target, errTarget := p.nodes.Named(s.destination)
	if err := cmp.Or(errSource, errTarget); err != nil {
		return r, err
	}
	if source == target {
		return r, fmt.Errorf("its source and its destination are both at %s", textfile.Quote(p.topo.Node(source).Name))
	}
	r = spectrum.Request{Source: source, Target: target}

	c := spectrum.Constraints{Label: s.id, Transceiver: s.transceiver, DisjointGroups: groups}
	if s.mode != "" {
		// Package formatio names a line rate after its transceiver and its mode.
		c.Mode = strings.TrimSpace(s.transceiver + " " + s.mode)
	}
	r.Gbps, err = j.rateOf(s)
	if err != nil {
		return r, err
	}
	if err := j.setSpectrum(s, &c); err != nil {
		return r, err
	}
	if err := j.setRoute(s, r, p, &c); err != nil {
		return r, err
	}
	j.noteLoad(s)
	if s.isBidirectional && j.network.SeparateDirections {
		j.note(s, "bidirectional is not honored with separate directions, so the way back is neither reserved nor judged")
	}
	return r.With(c), nil
}

// rateOf returns a request's rate in Gb/s. GNPy finds a route and a mode even for a request with no
// bandwidth, so such a request is kept, with a rate that any one carrier has.
func (j *job) rateOf(s service) (float64, error) {
	switch {
	case s.gbps < 0:
		return 0, fmt.Errorf("its bandwidth of %g Gb/s is negative", s.gbps)
	case s.gbps == 0:
		j.note(s, "there is no bandwidth, so one carrier is placed and counted as 1 Gb/s")
		return 1, nil
	}
	return s.gbps, nil
}

// cBandGHz is the width of the band that GNPy's usual amplifiers and transceivers cover.
const cBandGHz = 4800

// noteLoad warns of the figures with which GNPy would work out a noise of the request's own.
func (j *job) noteLoad(s service) {
	if isOwnPower(s.powerDBm, j.network.PowerDBm) || isOwnPower(s.transmitterDBm, j.network.TransmitterDBm) {
		j.note(s, "a request's own power is not modeled, so the line's is used and the SNR may be too good")
	}
	// GNPy's first channel lies one spacing above the band's edge.
	fillsBand := (s.loadChannels+1)*s.spacingGHz >= cBandGHz
	if s.loadChannels > 0 && !fillsBand {
		j.note(s, "a request's own number of channels is not modeled, so it is judged with the band full")
	}
}

// isOwnPower reports whether a request gives a power that is not known to be the line's.
func isOwnPower(requestDBm, lineDBm linesystem.Optional) bool {
	const toleranceDB = 0.01 // A power in watts is a rounded figure.
	isTheLines := lineDBm.Given && math.Abs(requestDBm.Value-lineDBm.Value) <= toleranceDB
	return requestDBm.Given && !isTheLines
}
