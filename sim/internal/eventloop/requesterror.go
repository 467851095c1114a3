package eventloop

import "github.com/flexgrid-go/eon/spectrum"

// requestError ends a run when the controller neither carries nor blocks a request, as it does if the
// request makes no sense. It reads as the controller's error, and keeps the request, so that a caller
// can name the request without reading the trace again.
type requestError struct {
	request spectrum.Request
	cause   error
}

func (e *requestError) Error() string { return e.cause.Error() }

func (e *requestError) Unwrap() error { return e.cause }

// Request returns the request as it was offered. A caller finds this method with errors.As.
func (e *requestError) Request() spectrum.Request { return e.request }
