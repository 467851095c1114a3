package main

import (
	"os"
	"strconv"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestByGivesARowForEachGroup(t *testing.T) {
	const flags = "-scenario mlr-nsfnet -strategy ksp-ff,ksp-rf -load 900 -requests 1000 -reps 2 "
	t.Chdir(t.TempDir())
	got := rows(t, flags+"-by class -out a")
	tn.Equal(t, "merged", rows(t, "-merge a -plot p.svg -plot-size 9x6"), got)
	first, second := got[len(got)/2-1], got[len(got)-1]
	tn.Equal(t, "the last class", [2]string{first["class"], second["class"]}, [2]string{"400 Gb/s", "400 Gb/s"})
	number := func(cell string) float64 { return tn.Must(strconv.ParseFloat(cell, 64)) }
	tn.Equal(t, "its difference", number(second["rbp_diff"]), number(second["rbp"])-number(first["rbp"]))
	tn.Equal(t, "the chart names it", strings.Contains(string(tn.Must(os.ReadFile("p.svg"))), "400 Gb/s"), true)
	tn.Equal(t, "the table has fairness", strings.Contains(tn.Must(compare(t, "-merge a")), "fairness"), true)
	tn.Equal(t, "the first pair", rows(t, flags+"-by pair")[0]["pair"] != "", true)
}

func TestALostLabelIsWarnedOf(t *testing.T) {
	t.Chdir(t.TempDir())
	tn.OK(t, os.WriteFile("net.csv", []byte("source,target,km\n東京,大阪,500\n"), 0o600))
	var stdout, stderr strings.Builder
	tn.OK(t, run(t.Context(), strings.Fields("-topology net.csv -load 5 -requests 10 -plot-map m.pdf"), &stdout, &stderr))
	tn.Equal(t, "warned", strings.Contains(stderr.String(), `warning: m.pdf: the label "東京-大阪"`), true)
}
