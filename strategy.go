package eon

import (
	"fmt"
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
// Each of the three may also be a [Validator], an [Observer] or [Stateful]; the router a
// [routing.Policy], the allocator a [CoreSpanner] and the defragmenter a
// [defrag.Follower]. A type that wraps one should have a method Unwrap that returns it,
// as a routing.Router, alloc.Allocator or defrag.Defragmenter. For each of those
// interfaces, the outermost that has it is then called. Without that, a wrapped
// [alloc.Headroom] learns nothing, and blocks more.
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
// happens, so a proposal that is never committed changes nothing. If it panics, the
// change stands: see [ErrObserver].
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

// maxWrappers ends a cycle of Unwrap methods.
const maxWrappers = 100

// layers returns an algorithm and then those that it wraps, from the outside in.
func layers[T any](part T) (all []any) {
	for any(part) != nil && len(all) <= maxWrappers {
		all = append(all, part)
		wrapper, ok := any(part).(interface{ Unwrap() T })
		if !ok || isTypedNil(part) {
			break
		}
		part = wrapper.Unwrap()
	}
	return all
}

func (s Strategy) layers() [3][]any {
	return [...][]any{layers(s.Router), layers(s.Allocator), layers(s.Defragmenter)}
}

func isTypedNil(part any) bool {
	v := reflect.ValueOf(part)
	return (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil()
}

// check refuses a strategy that lacks a part.
func (s Strategy) check() error {
	for i, all := range s.layers() {
		switch role := [...]string{"router", "allocator", "defragmenter"}[i]; {
		case len(all) == 0 && role != "defragmenter":
			return fmt.Errorf("eon: the strategy has no %s", role)
		case len(all) > maxWrappers:
			return fmt.Errorf("eon: the strategy's %s unwraps without end", role)
		case slices.ContainsFunc(all, isTypedNil):
			return fmt.Errorf("eon: the strategy's %s is a nil %T", role, all[len(all)-1])
		}
	}
	return nil
}

// outermost returns the first of the layers that is a T.
func outermost[T any](layers []any) (t T, ok bool) {
	for _, layer := range layers {
		if t, ok = layer.(T); ok {
			break
		}
	}
	return t, ok
}

// implementing returns a T for each of the router, allocator and defragmenter that has
// one. One value that has several roles is returned once.
func implementing[T any](s Strategy) (found []T) {
	for _, all := range s.layers() {
		t, ok := outermost[T](all)
		if ok && (reflect.ValueOf(t).Kind() != reflect.Pointer || !slices.ContainsFunc(found, func(o T) bool { return any(o) == any(t) })) {
			found = append(found, t)
		}
	}
	return found
}
