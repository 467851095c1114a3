package gnpyfile

import (
	"slices"

	"github.com/flexgrid-go/eon/internal/input/tree"
)

// FindEquipment returns the object that has the sections of GNPy's equipment, or nil. That is root
// itself, unless the YANG form or a request wraps it.
func FindEquipment(root *tree.Value) *tree.Value {
	for v := root; v != nil; v = v.Get("equipment", "api", "request") {
		if v.Get("Transceiver", "Edfa", "Fiber", "SI") != nil {
			return v
		}
	}
	return nil
}

// Entries returns the entries of a section, which is a list of objects or a single object.
func Entries(section *tree.Value) []*tree.Value {
	items := section.Items()
	if len(items) == 0 || items[0].Key == "" {
		return items
	}
	return []*tree.Value{section}
}

// IsDefault reports whether a type's name stands for the default type.
func IsDefault(name string) bool { return name == "" || name == "default" }

// DefaultEntry returns the entry of a section that serves where no type is named. As in GNPy, that
// is the last one that has no name or is named "default", or else the first of all. It returns nil
// for an empty section.
func DefaultEntry(section *tree.Value) *tree.Value {
	all := Entries(section)
	for _, v := range slices.Backward(all) {
		if IsDefault(v.Get("type_variety").String()) {
			return v
		}
	}
	if len(all) == 0 {
		return nil
	}
	return all[0]
}
