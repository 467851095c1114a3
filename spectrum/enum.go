package spectrum

import (
	"fmt"
	"slices"
	"strings"
)

type enum interface {
	~int
	names() []string
}

func isNamed[E enum](e E) bool { return e >= 0 && int(e) < len(e.names()) }

func nameOf[E enum](e E) string {
	if !isNamed(e) {
		return fmt.Sprint(int(e))
	}
	return e.names()[e]
}

func parseName[E enum](e *E, what string, text []byte) error {
	names := (*e).names()
	i := slices.Index(names, string(text))
	if i < 0 {
		return fmt.Errorf("unknown %s %q (choose from %s)", what, text, strings.Join(names, ", "))
	}
	*e = E(i)
	return nil
}
