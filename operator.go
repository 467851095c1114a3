package eon

import (
	"cmp"

	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// SetPinned pins a lit lightpath so that no plan moves it, or unpins it.
func (c *Controller) SetPinned(id spectrum.LightpathID, pinned bool) error {
	return c.do(func() error { return c.net.SetPinned(id, pinned) })
}

// Reserve sets free slots aside: see [spectrum.Network.Reserve].
func (c *Controller) Reserve(r spectrum.Reservation) error {
	return c.do(func() error { return c.net.Reserve(r) })
}

// Unreserve gives reserved slots back: see [spectrum.Network.Unreserve].
func (c *Controller) Unreserve(r spectrum.Reservation) error {
	return c.do(func() error { return c.net.Unreserve(r) })
}

// Adopt enters a lightpath that exists already in the equipment: see
// [spectrum.Network.Adopt].
func (c *Controller) Adopt(lp spectrum.Lightpath) (adopted spectrum.Lightpath, err error) {
	err = c.do(func() error {
		if adopted, err = c.net.Adopt(lp); err != nil {
			return err
		}
		c.announce(Observer.Provisioned, &adopted)
		return c.deliver()
	})
	return adopted, err
}

// TakeOutOfService takes a link and its reverse out of service. It releases the
// lightpaths that they carried and returns them, so that the caller can provision
// their requests again. [Controller.Cut] keeps them for [Controller.Restore] instead, and is the
// one to use with protection: here a lost leg whose twin is still lit is returned too, but stays, dark.
func (c *Controller) TakeOutOfService(l topology.LinkID) (lost []spectrum.Lightpath, err error) {
	err = c.do(func() error {
		lost, err = c.net.TakeOutOfService(l)
		for _, lp := range lost {
			c.announce(Observer.Released, &lp)
		}
		return cmp.Or(err, c.deliver())
	})
	return lost, err
}

// ReturnToService brings a link and its reverse back, if they were out.
func (c *Controller) ReturnToService(l topology.LinkID) error {
	return c.do(func() error { return c.net.ReturnToService(l) })
}
