package spectrum_test

import (
	"errors"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
)

func shift(id spectrum.LightpathID, from, to int) spectrum.Move {
	return spectrum.Move{ID: id, From: block(from, from+1), To: block(to, to+1)}
}

func convert(id spectrum.LightpathID, from, to, first, end int) spectrum.Move {
	m := shift(id, from, to)
	m.Kind, m.FirstHop, m.EndHop = spectrum.Convert, first, end
	return m
}

func commit(n *spectrum.Network, moves ...spectrum.Move) error {
	_, err := n.Commit(spectrum.Plan{Moves: moves})
	return err
}

func TestAFaultyPlanIsRefusedWhole(t *testing.T) {
	n := tn.Drawn(tn.Line(2), spectrum.Config{Conversion: spectrum.PostSwitch}, "........#.", "..........")
	for _, start := range []int{1, 3, 5, 7} {
		tn.Place(n, start, 1, 0, 1, 2)
	}
	tn.OK(t, n.SetPinned(3, true))
	before := n.Picture(0, 2)
	wider := shift(2, 3, 3)
	wider.To.End++
	for cause, moves := range map[string][]spectrum.Move{
		"overlap lightpath 3":  {shift(2, 3, 6)},
		"reserved range":       {shift(4, 7, 9)},
		"unknown lightpath":    {shift(9, 0, 1)},
		"pinned":               {shift(3, 5, 4)},
		"stale":                {shift(2, 4, 2)},
		"outside the band":     {shift(1, 0, -1)},
		"changes the width":    {wider},
		"not a stretch":        {convert(2, 3, 2, 1, 3)},
		"no converter is left": {convert(2, 3, 2, 1, 2), convert(4, 7, 6, 1, 2)},
		"not converted":        {convert(2, 3, 2, 1, 2), shift(2, 3, 4)},
		"unknown kind":         {{Kind: 7, ID: 2, From: block(3, 4), To: block(2, 3)}},
	} {
		err := commit(n, append([]spectrum.Move{shift(1, 1, 0)}, moves...)...)
		tn.Names(t, err, cause)
		tn.Equal(t, "refused", errors.Is(err, spectrum.ErrRefused), true)
		tn.Equal(t, "state after "+cause, n.Picture(0, 2), before)
		tn.OK(t, n.Check())
	}
	_, err := n.Commit(spectrum.Plan{
		Moves: []spectrum.Move{shift(1, 1, 0)}, Request: spectrum.Request{Target: 1, Slots: 3},
		Assignment: spectrum.Assignment{Path: tn.Through(n.Topology(), 0, 1), Cores: 1, Block: block(1, 4)},
	})
	tn.Names(t, err, "overlap lightpath 2")
	tn.Equal(t, "state after a bad assignment", n.Picture(0, 2), before)
}

// Two lightpaths come to node 2 by different links, share the link to node 3, and
// both move on that link alone.
func TestArchitecturesChargeDifferentLinks(t *testing.T) {
	topo := tn.Graph([3]int{0, 2, 1}, [3]int{1, 2, 1}, [3]int{2, 3, 1}, [3]int{3, 4, 1}, [3]int{3, 5, 1})
	for _, c := range []struct {
		conversion spectrum.Conversion
		converters int
		refusal    string
	}{
		{spectrum.NoConversion, 0, "no converters"},
		{spectrum.PreSwitch, 1, `no converter is left at node "3"`},
		{spectrum.PostSwitch, 1, `no converter is left at node "2"`},
		{spectrum.PreSwitch, 2, ""},
		{spectrum.PostSwitch, 2, ""},
		{spectrum.UnlimitedConversion, 0, ""},
		{spectrum.PreSwitchOneEnd, 0, ""},
		{spectrum.PostSwitchOneEnd, 0, `no converter is left at node "2"`},
		{spectrum.PostSwitchOneEnd, 2, ""},
	} {
		n := newNetwork(topo, spectrum.Config{Slots: 4, Conversion: c.conversion, Converters: c.converters})
		tn.Place(n, 0, 1, 0, 2, 3, 4)
		tn.Place(n, 1, 1, 1, 2, 3, 5)
		if err := commit(n, convert(1, 0, 2, 1, 2), convert(2, 1, 3, 1, 2)); c.refusal == "" {
			tn.OK(t, errors.Join(err, n.Check()))
		} else {
			tn.Names(t, err, c.refusal)
		}
	}
}

func TestPreSwitchNeedsTheNewBlockFreeOnTheEnteringLink(t *testing.T) {
	for conversion, refused := range map[spectrum.Conversion]bool{
		spectrum.PreSwitch: true, spectrum.PostSwitch: false, spectrum.PreSwitchOneEnd: true, spectrum.PostSwitchOneEnd: false,
	} {
		n := tn.Drawn(tn.Line(2), spectrum.Config{Conversion: conversion}, ".#", "..")
		tn.Place(n, 0, 1, 0, 1, 2)
		tn.Equal(t, conversion.String()+" refuses", commit(n, convert(1, 0, 1, 1, 2)) != nil, refused)
	}
}

func TestAConvertedLightpathConvertsAgainAndFreesAllItHolds(t *testing.T) {
	n := newNetwork(tn.Line(3), spectrum.Config{Slots: 4, Conversion: spectrum.PreSwitch})
	for id := range spectrum.LightpathID(2) { // the second needs the first's converters
		copied := tn.Place(n, 0, 1, 0, 1, 2, 3)
		tn.OK(t, commit(n, convert(id+1, 0, 1, 1, 3), convert(id+1, 1, 3, 2, 3)))
		lp, _ := n.Lightpath(id + 1)
		tn.Equal(t, "starts", [3]int{lp.BlockAt(0).Start, lp.BlockAt(1).Start, lp.BlockAt(2).Start}, [3]int{0, 1, 3})
		tn.Equal(t, "the earlier copy", copied.Converted(), false)
		tn.OK(t, errors.Join(n.Check(), n.Release(lp.ID), n.Check()))
		tn.Equal(t, "links", n.Picture(0, 2, 4), "0-1 ....\n1-2 ....\n2-3 ....\n")
	}
}
