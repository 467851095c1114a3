// Package strictjson fills a struct from JSON that a person wrote. Unlike package json, it gives
// the line of a mistake, lists the choices for an unknown key, and accepts 1e6 as a whole number.
// Its one function is [Decode].
package strictjson

import (
	"encoding"
	"encoding/json"
	"flag"
	"reflect"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
)

// Decode returns the T that a parsed document describes, by the json tags of T's fields. Errors
// call the document by the name given. A key that is unknown or repeated is an error, and so is
// a 0 for any of nonzeroKeys.
func Decode[T any](root *tree.Value, name string, nonzeroKeys []string) (T, error) {
	var value T
	err := decoder{nonzeroKeys}.decode(root, name, reflect.ValueOf(&value).Elem())
	return value, err
}

type decoder struct{ nonzeroKeys []string }

func (d decoder) decode(v *tree.Value, name string, dst reflect.Value) error {
	hasChildren := len(v.Children) > 0
	if v.Text == "" && !hasChildren { // null, or empty
		return nil
	}
	switch dst.Kind() {
	case reflect.Pointer:
		dst.Set(reflect.New(dst.Type().Elem()))
		return d.decode(v, name, dst.Elem())
	case reflect.Struct:
		if list, isList := dst.Addr().Interface().(flag.Value); isList {
			return setEach(v, name, list)
		}
		if !hasChildren || v.Children[0].Key == "" {
			return mismatch(v, name, "an object")
		}
		return d.decodeFields(v, name, dst)
	case reflect.Slice:
		if !hasChildren || v.Children[0].Key != "" {
			return mismatch(v, name, "a list")
		}
		return d.decodeItems(v, name, dst)
	}
	if hasChildren {
		return mismatch(v, name, "a single value")
	}
	return d.decodeScalar(v, name, dst)
}

func mismatch(v *tree.Value, name, want string) error {
	return textfile.Errorf(v.Line, "%s is %s, not %s", name, textfile.Quote(v.String()), want)
}

// setEach fills a value that a repeated flag would fill, from a list of texts.
func setEach(v *tree.Value, name string, list flag.Value) error {
	if len(v.Children) == 0 || v.Children[0].Key != "" {
		return mismatch(v, name, "a list")
	}
	for _, item := range v.Children {
		if err := list.Set(item.String()); err != nil {
			return textfile.Errorf(item.Line, "%w", err)
		}
	}
	return nil
}

func (d decoder) decodeFields(v *tree.Value, name string, dst reflect.Value) error {
	var keys []string
	unfilled := make(map[string]reflect.Value)
	for i := range dst.NumField() {
		key, _, _ := strings.Cut(dst.Type().Field(i).Tag.Get("json"), ",")
		if key != "" && key != "-" {
			keys = append(keys, key)
			unfilled[key] = dst.Field(i)
		}
	}
	for _, child := range v.Children {
		key := strings.ToLower(child.Key)
		if !slices.Contains(keys, key) {
			return textfile.Errorf(child.Line, "unknown key %s in %s (choose from %s)",
				textfile.Quote(child.Key), name, strings.Join(keys, ", "))
		}
		field, isFirst := unfilled[key]
		if !isFirst {
			return textfile.Errorf(child.Line, "key %q is given twice", key)
		}
		delete(unfilled, key)
		if err := d.decode(child, key, field); err != nil {
			return err
		}
	}
	return nil
}

func (d decoder) decodeItems(v *tree.Value, name string, dst reflect.Value) error {
	dst.Set(reflect.MakeSlice(dst.Type(), len(v.Children), len(v.Children)))
	for i, item := range v.Children {
		if err := d.decode(item, "an item of "+name, dst.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func (d decoder) decodeScalar(v *tree.Value, name string, dst reflect.Value) error {
	if named, ok := dst.Addr().Interface().(encoding.TextUnmarshaler); ok {
		if err := named.UnmarshalText([]byte(strings.ToLower(v.String()))); err != nil {
			return textfile.Errorf(v.Line, "%w", err)
		}
		return nil
	}
	number, _, notANumber := v.Number()
	if number == 0 && slices.Contains(d.nonzeroKeys, name) {
		return mismatch(v, name, "a number above 0 (leave it out for the default)")
	}
	switch dst.Kind() {
	case reflect.String:
		dst.SetString(v.String())
	case reflect.Bool:
		if !v.True() && v.String() != "false" {
			return mismatch(v, name, "true or false")
		}
		dst.SetBool(v.True())
	case reflect.Float64:
		if notANumber != nil {
			return mismatch(v, name, "a number")
		}
		dst.SetFloat(number)
	case reflect.Uint64: // a float64 would lose the last digits of a seed
		if json.Unmarshal([]byte(v.String()), dst.Addr().Interface()) != nil {
			return mismatch(v, name, "a whole number, 0 or more")
		}
	default:
		dst.SetInt(int64(number))
		if notANumber != nil || float64(dst.Int()) != number {
			return mismatch(v, name, "a whole number")
		}
	}
	return nil
}
