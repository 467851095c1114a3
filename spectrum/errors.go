package spectrum

import (
	"errors"
	"fmt"
)

// Errors to test for with [errors.Is]. After any of them, nothing has changed.
var (
	// ErrBlocked matches every [Reason]: the request is sound, but cannot be carried.
	ErrBlocked = errors.New("blocked")
	// ErrBadRequest marks a request that no state of the network could serve.
	ErrBadRequest = errors.New("bad request")
	// ErrRefused marks an assignment, move or reservation that breaks a rule.
	ErrRefused = errors.New("refused")
	// ErrUnknownLightpath marks an ID that was never given out, or was released.
	ErrUnknownLightpath = errors.New("unknown lightpath")
)

// Reason says why a request was blocked. It is an error that matches
// [ErrBlocked]. Later releases may add reasons.
type Reason uint8

// The reasons for blocking.
const (
	NoRoute     Reason = iota + 1 // no path in service joins the nodes
	OutOfReach                    // no mode reaches along any candidate path
	TooWide                       // the demand would not fit on the empty paths
	NoSpectrum                    // the slots are taken
	SearchLimit                   // a search gave up; a solution may exist
	// NoDisjointRoute is for a request to be protected, or kept apart from a lightpath,
	// where routes exist but none that is disjoint.
	NoDisjointRoute
	// TooMuchCrosstalk is for a request that would have been carried but for crosstalk.
	TooMuchCrosstalk
)

// Reasons lists all reasons.
func Reasons() []Reason {
	all := make([]Reason, len(NoRoute.names()))
	for i := range all {
		all[i] = Reason(i + 1)
	}
	return all
}

func (Reason) names() []string {
	return []string{"no route", "out of reach", "too wide", "no spectrum", "search limit", "no disjoint route", "crosstalk"}
}

// String names the reason, as in "no spectrum".
func (r Reason) String() string {
	if r < NoRoute || int(r) > len(r.names()) {
		return fmt.Sprintf("reason %d", uint8(r))
	}
	return r.names()[r-1]
}

// MarshalText writes the name.
func (r Reason) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads what MarshalText wrote, also for no reason.
func (r *Reason) UnmarshalText(text []byte) error {
	for n := range 256 {
		if Reason(n).String() == string(text) {
			*r = Reason(n)
			return nil
		}
	}
	return fmt.Errorf("unknown reason %q", text)
}

func (r Reason) Error() string { return "blocked: " + r.String() }

// Is reports whether target is [ErrBlocked].
func (r Reason) Is(target error) bool { return target == ErrBlocked }

func refusef(format string, args ...any) error {
	return fmt.Errorf("spectrum: %w: %w", ErrRefused, fmt.Errorf(format, args...))
}

func unknownLightpath(id LightpathID) error {
	return fmt.Errorf("spectrum: %w %d", ErrUnknownLightpath, id)
}
