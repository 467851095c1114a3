package eventloop

import (
	"errors"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func TestTheErrorOfABadRequestHasTheRequest(t *testing.T) {
	s := firstFit(tn.Line(1))
	s.Arrivals = replay([3]float64{1, 9, 1}, [3]float64{2, 9, -2}, [3]float64{3, 9, -3})
	_, err := Run(t.Context(), s)

	var failed *requestError
	if !errors.As(err, &failed) || !errors.Is(err, spectrum.ErrBadRequest) {
		t.Fatalf("got %v, want the error of a bad request", err)
	}
	tn.Equal(t, "the slots of the request", failed.Request().Slots, -2)
	tn.Names(t, err, "strategy ff, request 2: spectrum: ")
}
