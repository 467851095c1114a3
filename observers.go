package eon

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/flexgrid-go/eon/spectrum"
)

// observerMethod stands for Observer.Provisioned or Observer.Released.
type observerMethod int

const (
	provisioned observerMethod = iota
	released
)

// event is a call that every observer is to get.
type event struct {
	method    observerMethod
	lightpath spectrum.Lightpath
}

// announce queues an event. Observers hear of it only when the whole change is made.
func (c *core) announce(method observerMethod, lp *spectrum.Lightpath) {
	if c.observers == nil {
		return
	}
	// The event is filled where it lies, which saves a copy of the lightpath.
	last := len(c.untold)
	c.untold = slices.Grow(c.untold, 1)[:last+1]
	c.untold[last].method = method
	c.untold[last].lightpath = *lp
}

// announceChanges queues the events that a change set means to an [Observer].
func (c *core) announceChanges(changes []spectrum.Change) {
	for i := range changes {
		before, after := &changes[i].Before, &changes[i].After
		switch changes[i].Kind {
		case spectrum.LightpathShifted, spectrum.LightpathConverted:
			continue
		case spectrum.LightpathAmended:
			if before.Request.Rules.Equal(after.Request.Rules) {
				continue
			}
		}
		if before.ID != 0 && !before.Failed {
			c.announce(released, &before.Lightpath)
		}
		if after.ID != 0 && !after.Failed {
			c.announce(provisioned, &after.Lightpath)
		}
	}
}

// tellObservers tells the queued events. Every observer hears of every event even if some of them
// panic. The error is that of the first panic.
func (c *core) tellObservers() error {
	if len(c.untold) == 0 {
		return nil
	}
	return c.tellUntold()
}

func (c *core) tellUntold() (err error) {
	for i := range c.untold {
		for _, observer := range c.observers {
			err = cmp.Or(err, c.tell(observer, &c.untold[i]))
		}
	}
	c.untold = c.untold[:0]
	return err
}

func (c *core) tell(observer Observer, e *event) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("eon: %w at lightpath %d: %T: %v", ErrObserver, e.lightpath.ID, observer, cause)
		}
	}()
	if e.method == provisioned {
		observer.Provisioned(c.net.View, e.lightpath)
	} else {
		observer.Released(c.net.View, e.lightpath)
	}
	return nil
}

// tellOfEveryLightpath calls one method of the observers for each lit lightpath.
func (c *core) tellOfEveryLightpath(method observerMethod) (err error) {
	for lp := range c.net.Lightpaths() {
		c.announce(method, &lp)
		err = cmp.Or(err, c.tellObservers())
	}
	return err
}
