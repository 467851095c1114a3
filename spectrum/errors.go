package spectrum

import (
	"errors"
	"fmt"
)

// These are the kinds of error, to test for with [errors.Is]. After any of them, the network is
// unchanged.
var (
	// ErrBlocked matches every [Reason]: the request makes sense, but cannot be carried.
	ErrBlocked = errors.New("blocked")
	// ErrBadRequest marks a request that makes no sense, such as one that names an unknown node: see
	// [View.CheckRequest]. A request that is only too wide or out of reach is blocked instead.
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
	// NoRoute means that no path in service joins the nodes within the request's constraints.
	NoRoute Reason = iota + 1
	// OutOfReach means that no mode has good enough quality of transmission on any candidate path.
	OutOfReach
	// TooWide means that the request would not fit on the candidate paths even if they were empty.
	TooWide
	// NoSpectrum means that no candidate path has enough contiguous slots free on all its links.
	NoSpectrum
	// SearchLimit means that a search gave up at its limit. A solution may exist.
	SearchLimit
	// NoDisjointRoute means that routes exist, but none is disjoint enough for the request's protection,
	// its [Apart] constraint or its [DisjointGroup].
	NoDisjointRoute
	// TooMuchCrosstalk means that the request would have been carried but for crosstalk.
	TooMuchCrosstalk
)

// Reasons returns every reason for blocking, in the order of their values.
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

// MarshalText writes the name that String returns.
func (r Reason) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads what MarshalText wrote, even for the zero Reason or another that has no name.
func (r *Reason) UnmarshalText(text []byte) error {
	for n := range 256 {
		if Reason(n).String() == string(text) {
			*r = Reason(n)
			return nil
		}
	}
	return fmt.Errorf("unknown reason %q", text)
}

// Error returns "blocked: " and the name, as in "blocked: no spectrum".
func (r Reason) Error() string { return "blocked: " + r.String() }

// Is reports whether target is [ErrBlocked].
func (r Reason) Is(target error) bool { return target == ErrBlocked }

// refusef returns an error that matches ErrRefused, and any error that the format wraps.
func refusef(format string, args ...any) error {
	return fmt.Errorf("spectrum: %w: %w", ErrRefused, fmt.Errorf(format, args...))
}

func unknownLightpath(id LightpathID) error {
	return fmt.Errorf("spectrum: %w %d", ErrUnknownLightpath, id)
}
