package eon

import "github.com/flexgrid-go/eon/spectrum"

// ProvisionAll sets up several services together: all of them, as one [ChangeSet], or none. Use it for
// requests that share a [spectrum.DisjointGroup]. Given to [Controller.Provision] one by one, the first
// may take a route that leaves none for the second. ProvisionAll then tries the other routes of the
// first, by rising cost, so the earlier requests get the cheaper routes. docs/services.md describes
// that search and its limits.
//
// A request gives up its loose nodes only if the requests do not all fit otherwise.
//
// ProvisionAll returns a grant for each request, in their order. Equipment must carry them out in that
// order, since the Moves of one grant may move the lightpaths of an earlier one.
//
// The errors are those of Provision. If one request makes no sense, or is blocked even by itself, the
// error says which it is, counting from 1. Otherwise the [spectrum.Reason] is true of them together.
func (c *Controller) ProvisionAll(requests ...spectrum.Request) (grants []Grant, err error) {
	err = c.searching(func() error {
		if len(requests) == 0 {
			return nil
		}
		proposals, err := c.placement.ProvisionAll(requests)
		if err != nil {
			return err
		}
		grants = make([]Grant, len(proposals))
		commitAll := func() error {
			for i := range proposals {
				grants[i].Rescued = proposals[i].Rescued
				if err := c.carryOut(&proposals[i].Plan, &grants[i]); err != nil {
					return err
				}
			}
			return nil
		}
		return c.apply(func() error { return c.net.Atomically(commitAll) })
	})
	return unlessFailed(grants, err)
}
