package eon

import (
	"reflect"
	"slices"

	"github.com/flexgrid-go/eon/alloc"
	"github.com/flexgrid-go/eon/defrag"
	"github.com/flexgrid-go/eon/routing"
	"github.com/flexgrid-go/eon/spectrum"
)

// Strategy is the three algorithms that serve a request. Any router works with
// any allocator and any defragmenter. Most of them keep scratch space, so give
// each [Controller] its own.
//
// Each of the three may also be a [Validator], an [Observer] or [Stateful], and the
// allocator a [CoreSpanner]. A type that wraps one must pass those methods on: a
// wrapped [alloc.Headroom] that is no Observer learns nothing, and blocks more.
type Strategy struct {
	Router    routing.Router
	Allocator alloc.Allocator
	// Defragmenter is optional. It runs only when a request finds no spectrum.
	Defragmenter defrag.Defragmenter
}

// Validator is an algorithm that cannot work on every network or with every
// argument.
type Validator interface {
	// Validate is called by [New]. An error refuses the strategy.
	Validate(v *spectrum.View) error
}

// Observer is an algorithm that keeps state. It learns only of what really
// happens, so a proposal that is never committed changes nothing.
type Observer interface {
	// Provisioned is called after a lightpath is set up or adopted, and by [New]
	// for each that the network has already.
	Provisioned(v *spectrum.View, lp spectrum.Lightpath)
	// Released is called after a lightpath is released or lost to an outage.
	Released(v *spectrum.View, lp spectrum.Lightpath)
}

// CoreSpanner is an allocator that may spread a lightpath over several cores. The
// Controller uses it to tell [spectrum.TooWide] from [spectrum.NoSpectrum].
type CoreSpanner interface {
	// MaxCores returns the most cores that one lightpath may span.
	MaxCores() int
}

// Stateful is an algorithm whose state belongs in a snapshot.
type Stateful interface {
	// StateName names the state in a snapshot. It must never change.
	StateName() string
	// MarshalState returns the state as JSON.
	MarshalState() ([]byte, error)
	// UnmarshalState replaces the state, for the restored network v.
	UnmarshalState(v *spectrum.View, data []byte) error
}

// implementing returns those of the router, allocator and defragmenter that are a
// T. One value that has several roles is returned once.
func implementing[T any](s Strategy) (found []T) {
	parts := []any{s.Router, s.Allocator, s.Defragmenter}
	for i, part := range parts {
		repeated := reflect.ValueOf(part).Kind() == reflect.Pointer && slices.Contains(parts[:i], part)
		if t, ok := part.(T); ok && !repeated {
			found = append(found, t)
		}
	}
	return found
}
