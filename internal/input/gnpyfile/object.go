// Package gnpyfile has what the readers of GNPy's networks and of its equipment share: an [Object]
// that accounts for its keys, the settings of a ROADM, and the way to the sections of the equipment.
package gnpyfile

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// Object is an element or a type of equipment, or a part of one. It remembers which keys were asked
// for, so that it can name the others. A figure that makes no sense gets a warning and counts as
// absent, because the file is still of use to someone who needs only its nodes and lengths.
type Object struct {
	// Name is that of the element or type, for warnings.
	Name  string
	value *tree.Value
	notes *linesystem.Notes
	asked []string
	parts []*Object
}

// NewObject returns an object for v, which may be nil. Its warnings go to notes.
func NewObject(v *tree.Value, name string, notes *linesystem.Notes) *Object {
	return &Object{Name: name, value: v, notes: notes}
}

// Get returns the value of the first of the keys that the object has, or nil.
func (o *Object) Get(keys ...string) *tree.Value {
	o.Skip(keys...)
	return o.value.Get(keys...)
}

// Skip accounts for keys that are read elsewhere, or that have no bearing on any figure.
func (o *Object) Skip(keys ...string) { o.asked = append(o.asked, keys...) }

// Has reports whether a key has a value other than null or an empty list.
func (o *Object) Has(key string) bool { return !o.Get(key).IsEmpty() }

// Part returns the object under a key. It is empty if there is no such key.
func (o *Object) Part(key string) *Object { return o.partOf(o.Get(key)) }

// Parts returns the objects in the list under a key.
func (o *Object) Parts(key string) []*Object {
	var parts []*Object
	for _, v := range Entries(o.Get(key)) {
		parts = append(parts, o.partOf(v))
	}
	return parts
}

func (o *Object) partOf(v *tree.Value) *Object {
	part := NewObject(v, o.Name, o.notes)
	o.parts = append(o.parts, part)
	return part
}

// Note adds a warning about the object.
func (o *Object) Note(problem string) { o.notes.Add(problem, o.Name) }

// NoteUnknownKeys warns of each key with a value, in the object or its parts, that nobody asked for.
func (o *Object) NoteUnknownKeys() {
	for _, v := range o.value.Items() {
		if !v.IsEmpty() && !slices.ContainsFunc(o.asked, v.Is) {
			o.Note(fmt.Sprintf("the key %s is not known, and is ignored", textfile.Quote(v.Key)))
		}
	}
	for _, part := range o.parts {
		part.NoteUnknownKeys()
	}
}

// Unit converts a figure from the unit of GNPy's files, and gives the range in which the result must
// lie. The ranges are wide: they are there to catch a figure in the wrong unit.
type Unit struct{ Factor, Low, High float64 }

// The units that several kinds of object use.
var (
	// Level is a power in dBm, or a gain or an offset in dB.
	Level = Unit{1, -100, 100}
	// Loss is in dB.
	Loss = Unit{1, 0, 100}
	// PMD turns seconds into picoseconds.
	PMD = Unit{1e12, 0, 1e4}
	// PMDCoefficient turns s/sqrt(m) into ps/sqrt(km).
	PMDCoefficient = Unit{1e12 * 31.622776601683793, 0, 1e3}
	// Frequency turns Hz into GHz.
	Frequency = Unit{1e-9, 1e5, 1e6}
)

// Number returns the figure under a key.
func (o *Object) Number(key string, unit Unit) linesystem.Optional {
	return o.Convert(o.Get(key), key, unit)
}

// Convert returns the figure of a value within the object. The key is for the warning.
func (o *Object) Convert(v *tree.Value, key string, unit Unit) linesystem.Optional {
	x, given, err := v.Number()
	if err == nil && !given {
		return linesystem.Optional{}
	}
	x = Scale(x, unit.Factor)
	if err != nil || x < unit.Low || x > unit.High {
		o.Note(fmt.Sprintf("%s is not a number from %.3g to %.3g, and is ignored",
			key, unit.Low/unit.Factor, unit.High/unit.Factor))
		return linesystem.Optional{}
	}
	return linesystem.Given(x)
}

// Scale multiplies a figure by a factor that converts its unit. It keeps twelve digits, which drops
// the rounding error of the product, so that 1.67e-5 becomes exactly 16.7.
func Scale(x, factor float64) float64 {
	scaled, _ := strconv.ParseFloat(strconv.FormatFloat(x*factor, 'g', 12, 64), 64)
	return scaled
}

// Names returns the list of names under a key. It is nil only if there is no such key.
func (o *Object) Names(key string) []string {
	list := o.Get(key)
	if list == nil {
		return nil
	}
	items := list.Items()
	if len(items) == 0 {
		items = []*tree.Value{list} // one name may stand for a list of one
	}
	names := []string{}
	for _, v := range items {
		if !v.IsEmpty() {
			names = append(names, v.String())
		}
	}
	return names
}

// Band returns the range from f_min to f_max. An end that is absent is taken from a default.
func (o *Object) Band(otherwise linesystem.Band) linesystem.Band {
	band := linesystem.Band{
		LowGHz:  o.Number("f_min", Frequency).Or(otherwise.LowGHz),
		HighGHz: o.Number("f_max", Frequency).Or(otherwise.HighGHz),
	}
	if band != otherwise && (band.LowGHz == 0 || band.LowGHz >= band.HighGHz) {
		o.Note("f_min and f_max give no range of frequencies, and are ignored")
		return otherwise
	}
	return band
}
