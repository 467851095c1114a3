package main

import (
	"flag"
	"slices"
	"strings"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func TestEveryFlagIsInOneGroup(t *testing.T) {
	var grouped, defined []string
	for _, group := range flagGroups {
		grouped = append(grouped, strings.Fields(group.names)...)
	}
	new(options).flags().VisitAll(func(f *flag.Flag) { defined = append(defined, f.Name) })
	slices.Sort(grouped)
	tn.Equal(t, "the flags of the groups", grouped, defined)
}

func TestTheExamplesOfHelpAreSound(t *testing.T) {
	t.Chdir(t.TempDir())
	found := 0
	for line := range strings.Lines(tn.Must(compare(t, "-h"))) {
		if args, ok := strings.CutPrefix(line, "  compare "); ok {
			_, err := compare(t, args+" -print-scenario")
			tn.OK(t, err)
			found++
		}
	}
	tn.Equal(t, "examples", found, 3)
}
