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

// This file has the parsers of the flags' values.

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
		items[i] = strings.TrimSpace(items[i])
		if items[i] == "" {
			return nil, errors.New("an item is empty")
		}
	}
	return items, nil
}

// named parses a value that has a name, such as a kind of protection.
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
		var numbers []float64
		for part := range strings.SplitSeq(item, ":") {
			x, err := positive(part)
			if err != nil {
				return nil, err
			}
			numbers = append(numbers, x)
		}
		if len(numbers) > 1 {
			numbers, err = sweep(numbers)
			if err != nil {
				return nil, err
			}
		}
		all = append(all, numbers...)
	}
	return all, nil
}

// sweep returns the loads that the numbers of from:to:step stand for.
func sweep(numbers []float64) (all []float64, err error) {
	if len(numbers) != 3 || numbers[1] < numbers[0] {
		return nil, errors.New("want from:to:step, with from no more than to")
	}
	from, to, step := numbers[0], numbers[1], numbers[2]
	steps := (to - from) / step
	if steps >= maxLoads {
		return nil, fmt.Errorf("that is more than %d loads", maxLoads)
	}
	for i := range int(steps+1e-9) + 1 {
		// Twelve digits drop the rounding of the sum: 0.3, not 0.30000000000000004.
		load, _ := strconv.ParseFloat(fmt.Sprintf("%.12g", from+float64(float64(i)*step)), 64)
		all = append(all, load)
	}
	return all, nil
}

func size(text string) (o chart.Options, err error) {
	width, height, _ := strings.Cut(text, "x")
	var errWidth, errHeight error
	o.WidthCm, errWidth = positive(width)
	o.HeightCm, errHeight = positive(height)
	if errWidth != nil || errHeight != nil {
		return o, errors.New("want a width and a height in cm, as in 18x12")
	}
	return o, o.Validate()
}
