package search

import (
	"cmp"
	"fmt"
)

// StepLimit returns the limit that an option sets, where 0 asks for the default.
func StepLimit(given int) int { return cmp.Or(given, 1_000_000) }

// CheckStepLimit refuses an impossible limit in the name of package pkg.
func CheckStepLimit(pkg string, given int) error {
	if given < 0 {
		return fmt.Errorf("%s: the step limit is %d, which is negative", pkg, given)
	}
	return nil
}
