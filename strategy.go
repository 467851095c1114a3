package eon

import (
	"cmp"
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
// [routing.Policy] or [routing.Spreader], the allocator a [CoreSpanner] and the defragmenter a
// [defrag.Follower]. A type that wraps one should have a method Unwrap that returns it,
// as a routing.Router, alloc.Allocator or defrag.Defragmenter, or a slice of those. For each of those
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
	// Validate is called by [New], and again when the topology changes. An error refuses the strategy.
	Validate(v *spectrum.View) error
}

// Observer is an algorithm that keeps state. It learns only of what really
// happens, so a proposal that is never committed changes nothing. If it panics, the
// change stands: see [ErrObserver]. It hears of a lightpath that is rerouted as released
// and then provisioned, under the same ID; of shifts and conversions it does not.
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

// unwrapped returns the algorithms that one wraps.
func unwrapped[R any](part R) []R {
	switch wrapper := any(part).(type) {
	case interface{ Unwrap() R }:
		if inner := wrapper.Unwrap(); any(inner) != nil {
			return []R{inner}
		}
	case interface{ Unwrap() []R }:
		return wrapper.Unwrap()
	}
	return nil
}

func isTypedNil(part any) bool {
	v := reflect.ValueOf(part)
	return (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil()
}

func isOfPackageAlloc(a alloc.Allocator) bool {
	t := reflect.TypeOf(a)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath() == reflect.TypeFor[alloc.Candidate]().PkgPath()
}

// check refuses a strategy that lacks a part.
func (s Strategy) check() error {
	err := cmp.Or(checkPart("router", s.Router, new(int)), checkPart("allocator", s.Allocator, new(int)))
	if err == nil && s.Defragmenter != nil {
		err = checkPart("defragmenter", s.Defragmenter, new(int))
	}
	return err
}

func checkPart[R any](role string, part R, seen *int) error {
	switch *seen++; {
	case any(part) == nil:
		return fmt.Errorf("eon: the strategy has no %s", role)
	case isTypedNil(part):
		return fmt.Errorf("eon: the strategy's %s is a nil %T", role, part)
	case *seen > maxWrappers:
		return fmt.Errorf("eon: the strategy's %s unwraps without end", role)
	}
	for _, inner := range unwrapped(part) {
		if err := checkPart(role, inner, seen); err != nil {
			return err
		}
	}
	return nil
}

// appendOutermost appends a part if it is a T, and otherwise those within it that are. One
// value that has several roles is appended once.
func appendOutermost[T, R any](found []T, part R) []T {
	t, ok := any(part).(T)
	if !ok {
		for _, inner := range unwrapped(part) {
			found = appendOutermost(found, inner)
		}
	} else if reflect.ValueOf(t).Kind() != reflect.Pointer || !slices.ContainsFunc(found, func(o T) bool { return any(o) == any(t) }) {
		found = append(found, t)
	}
	return found
}

// implementing returns the Ts of the router, allocator and defragmenter.
func implementing[T any](s Strategy) []T {
	return appendOutermost(appendOutermost(appendOutermost[T](nil, s.Router), s.Allocator), s.Defragmenter)
}
