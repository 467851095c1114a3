package main

import (
	"context"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestProgressIsOneLineThatIsWiped(t *testing.T) {
	var out strings.Builder
	p := progress{w: &out}
	p.requestsServed(5, 0)
	p.replicationsDone(1, 2)
	p.requestsServed(5, 9)
	p.wipe()
	p.requestsServed(6, 9)
	const last = "1 of 2 replications; under way: 5 of 9 requests"
	tn.Equal(t, "lines", strings.Split(out.String(), "\r"),
		[]string{"", "under way: 5 requests", "1 of 2 replications  ", last, strings.Repeat(" ", len(last)), ""})
}

func TestWorkThatIgnoresAnInterruptIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	tn.Names(t, abandonable(ctx, func(context.Context) error {
		cancel()
		<-t.Context().Done()
		return nil
	}), "canceled")
}
