package eon

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/flexgrid-go/eon/spectrum"
)

// Update is a transaction: all that f does through tx happens, or, if f returns an error or
// panics, none of it. Other callers wait meanwhile, and observers hear only of what is
// committed, at the end. It costs what it changes, not a copy of the network.
//
// After a transaction that failed, the IDs that it gave out mean nothing, and are given out
// again. Using tx after f has returned is an error; calling c itself within f would deadlock.
func (c *Controller) Update(f func(tx *Controller) error) error {
	return c.do(func() error {
		if f == nil {
			return errors.New("eon: the transaction is nil")
		}
		tx := &Controller{core: c.core}
		defer func() { tx.core = nil }()
		return c.transact(func() error { return f(tx) })
	})
}

// transact takes back the changes and the news of f if it fails.
func (c *core) transact(f func() error) error {
	if err := c.attempt(f); err != nil {
		return err
	}
	return c.deliver()
}

func (c *core) attempt(f func() error) (err error) {
	told, kept := len(c.news), false
	c.depth++
	defer func() {
		if c.depth--; !kept {
			c.news = c.news[:told]
		}
	}()
	err = c.net.Atomically(f)
	kept = err == nil
	return err
}

type notice func(Observer, *spectrum.View, spectrum.Lightpath)

type event struct {
	notice    notice
	lightpath spectrum.Lightpath
}

func (c *core) announce(of notice, lp *spectrum.Lightpath) {
	if c.observers != nil {
		c.news = append(c.news, event{of, *lp})
	}
}

// deliver tells every observer the news, whatever the others do, unless a transaction is open.
func (c *core) deliver() (err error) {
	if c.depth > 0 {
		return nil
	}
	for i := range c.news {
		for _, o := range c.observers {
			err = cmp.Or(err, c.tell(o, &c.news[i]))
		}
	}
	c.news = c.news[:0]
	return err
}

func (c *core) tell(o Observer, e *event) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("eon: %w at lightpath %d: %T: %v", ErrObserver, e.lightpath.ID, o, cause)
		}
	}()
	e.notice(o, c.net.View, e.lightpath)
	return nil
}

func (c *core) tellOfAll(of notice) (err error) {
	for lp := range c.net.Lightpaths() {
		c.announce(of, &lp)
		err = cmp.Or(err, c.deliver())
	}
	return err
}
