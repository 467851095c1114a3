package spectrum

// This file has the rule for a request that names a Channel and allows several carriers. If a path
// has one carrier, that takes exactly the channel. If it has several, each has its usual width and
// lies inside the channel.
//
// A carrier's request does not say how many others there are. So admission accepts either kind of
// block, and the check of the whole service refuses a lone carrier that does not fill the channel.
//
// A spacing fixes the width of every carrier, so with one the channel is only a range to lie in.

// mayShareChannel reports whether the constraints, which may be nil, let carriers share a channel.
func (c *ruleSet) mayShareChannel() bool {
	return c != nil && c.MaxCarriers > 1 && c.Channel != Channel{} && c.SpacingMHz == 0
}

// isSpacedInChannel reports whether the constraints have both a spacing and a channel.
func (c *ruleSet) isSpacedInChannel() bool { return c.SpacingMHz != 0 && c.Channel != Channel{} }

// isPartOfChannel reports whether a block must be taken for that of one carrier among several in a
// channel, because the constraints allow that and the block is not the whole channel.
func (v *View) isPartOfChannel(c *ruleSet, b Block) bool {
	if !c.mayShareChannel() {
		return false
	}
	whole, err := v.ChannelBlock(c.Channel)
	return err == nil && b != whole
}

// keepInside drops the starts whose block would not lie inside a channel of the network.
func (f *Footprint) keepInside(channel Channel) {
	whole, err := f.view.ChannelBlock(channel)
	if err != nil {
		f.Highest = -1
		return
	}
	f.Lowest = max(f.Lowest, f.Ceil(whole.Start))
	f.endBy(whole.End)
}

// checkLoneCarrier checks that a lightpath may be the only carrier of its path.
func (v *View) checkLoneCarrier(lp *Lightpath) error {
	if v.isPartOfChannel(lp.Request.Rules.set, lp.Block) && !v.hasFailed(lp.ID) {
		return refusef("block %v is not the request's channel, which the only carrier of a path must fill", lp.Block)
	}
	return nil
}
