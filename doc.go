// Package eon decides how connections are carried through an elastic optical
// network.
package eon
