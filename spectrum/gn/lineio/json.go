package lineio

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/spectrum/gn"
)

// readLine reads the JSON form of a [gn.Line] over the figures that l has.
func readLine(root *tree.Value, l *gn.Line) error {
	if err := readFields(root, reflect.ValueOf(l).Elem()); err != nil {
		return err
	}
	// The types of fiber come last, because each begins as a copy of the line's own fiber.
	types := root.Get("fiber_types")
	for _, v := range types.Items() {
		_, repeated := l.FiberTypes[v.Key]
		if repeated || v.Key == "" {
			const example = `{"NZDF": {"dispersion_ps_per_nm_km": 5}}`
			return textfile.Errorf(v.Line, "each of fiber_types needs a name of its own, as in %s", example)
		}
		fiber := l.Fiber
		if err := readFields(v, reflect.ValueOf(&fiber).Elem()); err != nil {
			return err
		}
		addFiberType(l, v.Key, fiber)
	}
	return checkObject(types)
}

// readFields fills in the numbers and nested structs of a struct, by their JSON tags. It leaves maps
// to the caller. It is used in place of encoding/json so that an error can give the line and the
// keys to choose from.
func readFields(object *tree.Value, into reflect.Value) error {
	if err := checkObject(object); err != nil {
		return err
	}
	fields := map[string]reflect.Value{}
	for i := range into.NumField() {
		key, _, _ := strings.Cut(into.Type().Field(i).Tag.Get("json"), ",")
		if key != "-" {
			fields[key] = into.Field(i)
		}
	}
	seen := map[string]bool{}
	for _, v := range object.Items() {
		key := strings.ToLower(strings.TrimSpace(v.Key))
		field, known := fields[key]
		if !known {
			choices := strings.Join(slices.Sorted(maps.Keys(fields)), ", ")
			return textfile.Errorf(v.Line, "unknown key %s (choose from %s)", textfile.Quote(v.Key), choices)
		}
		if seen[key] {
			return textfile.Errorf(v.Line, "%s is given twice", key)
		}
		seen[key] = true
		switch field.Kind() {
		case reflect.Struct:
			if err := readFields(v, field); err != nil {
				return err
			}
		case reflect.Float64:
			x, err := number(v)
			if err != nil {
				return err
			}
			field.SetFloat(x)
		}
	}
	return nil
}
