package tree

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/flexgrid-go/eon/internal/textfile"
)

// ParseJSON parses one JSON value. A null has no text.
func ParseJSON(text string) (*Value, error) {
	d := json.NewDecoder(strings.NewReader(text))
	d.UseNumber()
	b, lines := newBuilder(), lineCounter{text: text}
	inObject := []bool{false}
	key, hasKey := "", false
	for {
		token, err := d.Token()
		v := &Value{Key: key, Line: lines.at(int(d.InputOffset()))}
		switch whole := len(b.open) == 1 && len(b.top().Children) == 1; {
		case whole && errors.Is(err, io.EOF):
			return b.top().Children[0], nil
		case whole:
			return nil, textfile.Errorf(v.Line, "there is more after the JSON value")
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return nil, textfile.Errorf(v.Line, "the JSON is cut off")
		case err != nil:
			return nil, textfile.Errorf(v.Line, "bad JSON: %w", err)
		}
		if name, ok := token.(string); ok && inObject[len(inObject)-1] && !hasKey {
			key, hasKey = name, true
			continue
		}
		key, hasKey = "", false
		switch token {
		case json.Delim('{'), json.Delim('['):
			if err := b.enter(v); err != nil {
				return nil, err
			}
			inObject = append(inObject, token == json.Delim('{'))
		case json.Delim('}'), json.Delim(']'):
			b.leave()
			inObject = inObject[:len(inObject)-1]
		case nil:
			b.add(v)
		default:
			v.Text = fmt.Sprint(token)
			_, v.IsNumber = token.(json.Number)
			b.add(v)
		}
	}
}

// IsJSON reports whether text begins as a JSON object or array does.
func IsJSON(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[")
}
