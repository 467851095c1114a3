package eon

import (
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

// SetPinned pins a lightpath so that no plan moves it, or unpins it.
func (c *Controller) SetPinned(id spectrum.LightpathID, pinned bool) error {
	c.lock()
	defer c.unlock()
	return c.net.SetPinned(id, pinned)
}

// Reserve sets free slots aside: see [spectrum.Network.Reserve].
func (c *Controller) Reserve(r spectrum.Reservation) error {
	c.lock()
	defer c.unlock()
	return c.net.Reserve(r)
}

// Unreserve undoes a [Controller.Reserve] of the same slots.
func (c *Controller) Unreserve(r spectrum.Reservation) error {
	c.lock()
	defer c.unlock()
	return c.net.Unreserve(r)
}

// Adopt enters a lightpath that exists already in the equipment: see
// [spectrum.Network.Adopt].
func (c *Controller) Adopt(lp spectrum.Lightpath) (spectrum.Lightpath, error) {
	c.lock()
	defer c.unlock()
	adopted, err := c.net.Adopt(lp)
	if err == nil {
		c.provisioned(adopted)
	}
	return adopted, err
}

// TakeOutOfService takes a link and its reverse out of service. It releases the
// lightpaths that they carried and returns them, so that the caller can provision
// their requests again.
func (c *Controller) TakeOutOfService(l topology.LinkID) ([]spectrum.Lightpath, error) {
	c.lock()
	defer c.unlock()
	lost, err := c.net.TakeOutOfService(l)
	for _, lp := range lost {
		c.released(lp)
	}
	return lost, err
}

// ReturnToService brings a link and its reverse back, if they were out.
func (c *Controller) ReturnToService(l topology.LinkID) error {
	c.lock()
	defer c.unlock()
	return c.net.ReturnToService(l)
}
