package tree

import (
	"slices"
	"strings"
)

// OpticalLayer returns the one of Net2Plan's layers that is most likely to be the optical network, or
// nil if there are none. It prefers a layer with links, then one that is named as optical, and then
// the default one. Links and demands are chosen by this one rule, so that they come from the same layer.
func OpticalLayer(layers []*Value) *Value {
	if len(layers) == 0 {
		return nil
	}
	return slices.MaxFunc(layers, func(a, b *Value) int { return layerMerit(a) - layerMerit(b) })
}

func layerMerit(layer *Value) (merit int) {
	if layer.Get("link") != nil {
		merit += 3
	}
	name := strings.ToLower(layer.Get("@name").String())
	if strings.Contains(name, "wdm") || strings.Contains(name, "optic") {
		merit += 2
	} else if layer.Get("@isDefaultLayer").True() {
		merit++
	}
	return merit
}
