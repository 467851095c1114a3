// Package buffer reuses slices, so that steady work allocates nothing.
package buffer

import "slices"

// Resized returns n elements of any value, in the storage of s if it is large enough.
func Resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Zeroed is Resized with every element cleared.
func Zeroed[T any](s []T, n int) []T {
	s = Resized(s, n)
	clear(s)
	return s
}
