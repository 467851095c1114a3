package placement

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// This file is for a service whose rate may be split, and whose request names a channel. Several
// carriers lie inside that channel, but a single one takes exactly the channel. How many there are
// depends on the route. So the requests of the service's paths have the channel as a range of slots,
// which rules out no route with room, and get the exact channel back for a single carrier.

// sharesChannel reports whether the service is such a one.
func (t *task) sharesChannel() bool { return t.sharedChannel != spectrum.Channel{} }

// insideChannel turns the channel of a request into a range of slots, if carriers may share it.
func (s *Searcher) insideChannel(r spectrum.Request) spectrum.Request {
	if !s.sharesChannel() {
		return r
	}
	block, _ := s.net.ChannelBlock(s.sharedChannel) // The request has been checked.
	c := r.Constraints()
	c.Channel = spectrum.Channel{}
	c.FirstSlot = block.Start
	c.EndSlot = block.End
	return r.With(c)
}

// forCarriers returns the request of a path that has this many carriers.
func (t *task) forCarriers(count int, r spectrum.Request) spectrum.Request {
	if count > 1 || !t.sharesChannel() {
		return r
	}
	c := r.Constraints()
	c.Channel = t.sharedChannel
	return r.With(c)
}

// meansWholeChannel reports whether a split is a single carrier for which the channel is wide enough.
// No later split is then tried, since the request must not make do with the part that is still free.
func (s *Searcher) meansWholeChannel(shares []float64, v *spectrum.View, r spectrum.Request, route topology.Path) bool {
	if !s.sharesChannel() || len(shares) > 1 {
		return false
	}
	return v.WhyBlocked(s.forCarriers(1, r), route, s.pipeline.MaxCores) == spectrum.NoSpectrum
}

// missesChannel reports whether r names a channel that the block does not meet.
func (s *Searcher) missesChannel(r spectrum.Request, block spectrum.Block) bool {
	c := r.Constraints()
	if c.Channel == (spectrum.Channel{}) {
		return false
	}
	wanted, _ := s.net.ChannelBlock(c.Channel) // The request has been checked.
	if c.SpacingMHz != 0 {
		return block.Start < wanted.Start || block.End > wanted.End
	}
	return block != wanted
}
