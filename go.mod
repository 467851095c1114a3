module github.com/flexgrid-go/eon

go 1.24.0

require (
	github.com/bits-and-blooms/bitset v1.30.0
	github.com/google/go-cmp v0.7.0
	gonum.org/v1/gonum v0.17.0
	pgregory.net/rapid v1.3.0
)

require golang.org/x/text v0.34.0
