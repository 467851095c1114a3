package main

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/flexgrid-go/eon/sim"
	"github.com/flexgrid-go/eon/sim/chart"
	"github.com/flexgrid-go/eon/spectrum"
)

const maxLoads = 10_000

func nonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("it is empty")
	}
	return text, nil
}

func list(text string) ([]string, error) {
	items := strings.Split(text, ",")
	for i := range items {
		if items[i] = strings.TrimSpace(items[i]); items[i] == "" {
			return nil, errors.New("an item is empty")
		}
	}
	return items, nil
}

func named[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](text string) (value T, err error) {
	err = P(&value).UnmarshalText([]byte(text))
	return value, err
}

func conversion(text string) (c spectrum.Conversion, err error) {
	if c.UnmarshalText([]byte(text)) != nil || c == spectrum.NoConversion {
		return c, errors.New("choose from pre-switch, post-switch, pre-switch-one-end, post-switch-one-end, unlimited")
	}
	return c, nil
}

// count returns a parser of whole numbers, which may be written as 1e6.
func count[T int | int64](least T) func(string) (T, error) {
	return func(text string) (T, error) {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || x > 1e15 || x != float64(T(x)) || T(x) < least {
			return 0, fmt.Errorf("want a whole number from %d to 1e15", least)
		}
		return T(x), nil
	}
}

func seed(text string) (uint64, error) {
	x, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("want a whole number, 0 or more")
	}
	return x, nil
}

func shard(text string) (sim.Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	total, errTotal := strconv.Atoi(n)
	if errIndex != nil || errTotal != nil || index < 0 || index >= total {
		return sim.Shard{}, errors.New("want i/n, with i from 0 to n-1")
	}
	return sim.Shard{Index: index, Count: total}, nil
}

func positive(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || x <= 0 {
		return 0, fmt.Errorf("%q is not a positive number", text)
	}
	return x, nil
}

func notNegative(text string) (float64, error) {
	if x, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && x == 0 {
		return 0, nil
	}
	return positive(text)
}

func fraction(text string) (float64, error) {
	x, err := positive(text)
	if err != nil || x >= 1 {
		return 0, errors.New("want a fraction between 0 and 1")
	}
	return x, nil
}

// loads reads a list whose items are numbers or from:to:step.
func loads(text string) ([]float64, error) {
	items, err := list(text)
	if err != nil {
		return nil, err
	}
	var all []float64
	for _, item := range items {
		var n []float64
		for part := range strings.SplitSeq(item, ":") {
			x, err := positive(part)
			if err != nil {
				return nil, err
			}
			n = append(n, x)
		}
		switch {
		case len(n) == 1:
			all = append(all, n[0])
		case len(n) != 3 || n[1] < n[0]:
			return nil, errors.New("want from:to:step, with from no more than to")
		case (n[1]-n[0])/n[2] >= maxLoads:
			return nil, fmt.Errorf("that is more than %d loads", maxLoads)
		default:
			for i := range int((n[1]-n[0])/n[2]+1e-9) + 1 {
				// Twelve digits drop the rounding of the sum: 0.3, not 0.30000000000000004.
				load, _ := strconv.ParseFloat(fmt.Sprintf("%.12g", n[0]+float64(i)*n[2]), 64)
				all = append(all, load)
			}
		}
	}
	return all, nil
}

func size(text string) (o chart.Options, err error) {
	width, height, _ := strings.Cut(text, "x")
	if o.WidthCm, err = positive(width); err == nil {
		o.HeightCm, err = positive(height)
	}
	if err != nil {
		return o, errors.New("want a width and a height in cm, as in 18x12")
	}
	return o, o.Validate()
}
