// Package lineio reads the description of a line system from a file, for package gn.
//
// Call [Read], and then the Configure method of the [gn.Line] in its result. The file is either a
// gn.Line as JSON, or GNPy's equipment file. docs/physics.md lists the keys of the first, and what
// is read from the second.
package lineio

import (
	"errors"
	"io"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/spectrum/gn"
)

// File is everything that the file of a line system holds.
type File struct {
	// Line is the line system. It has passed [gn.Line.Validate].
	Line gn.Line
	// Warnings describe what was ignored or assumed. What is not modeled of a type of equipment gets
	// its warning from [gn.Line.Configure], and only if a link uses that type.
	Warnings []string
}

// Read reads a line system, and recognizes the format from the content. A figure that the file
// leaves out keeps its value from [gn.DefaultLine], unless GNPy has a default of its own for it.
//
// A type of amplifier in GNPy's equipment may name a second file. Read looks for it beside the first,
// if r is an [os.File].
//
// It is an error if a figure is impossible, or if the JSON of a gn.Line has an unknown key. The error
// begins with the file's name if r is an [os.File].
func Read(r io.Reader) (File, error) {
	f, err := read(r)
	if err != nil {
		return File{}, textfile.Locate("lineio", r, err)
	}
	return f, nil
}

func read(r io.Reader) (File, error) {
	text, err := textfile.ReadAll(r)
	if err != nil {
		return File{}, err
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return File{}, errors.New(`expected a JSON object, such as {"span_km": 80}, or GNPy's equipment file`)
	}
	root, err := tree.ParseJSON(text)
	if err != nil {
		return File{}, err
	}
	f := File{Line: gn.DefaultLine()}
	if equipment := findGNPy(root); equipment != nil {
		f.Warnings, err = readGNPy(root, equipment, folderOf(r), &f.Line)
	} else {
		err = readLine(root, &f.Line)
	}
	if err != nil {
		return File{}, err
	}
	if err := f.Line.Validate(); err != nil {
		return File{}, errors.Unwrap(err) // without "gn:", as the file's name takes its place
	}
	return f, nil
}

func addFiberType(l *gn.Line, name string, f gn.Fiber) {
	if l.FiberTypes == nil {
		l.FiberTypes = map[string]gn.Fiber{}
	}
	l.FiberTypes[name] = f
}

// checkObject returns an error if v is a string or a number. It may be absent.
func checkObject(v *tree.Value) error {
	if v != nil && v.Text != "" {
		return textfile.Errorf(v.Line, "%s is %s, and must be an object", v.Key, textfile.Quote(v.Text))
	}
	return nil
}

// number returns the value of v. It refuses null and NaN, which would otherwise pass for a default.
func number(v *tree.Value) (float64, error) {
	x, given, err := v.Number()
	if err == nil && (!given || len(v.Children) > 0) {
		err = textfile.Errorf(v.Line, "%s must be a number, and not null, NaN or a list", v.Key)
	}
	return x, err
}
