package tree

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// ParseXML parses a document, and returns its root element. An element's attributes
// are its first children, with "@" before their keys.
func ParseXML(text string) (*Value, error) {
	d := xml.NewDecoder(strings.NewReader(text))
	d.Entity = xml.HTMLEntity
	// The text is UTF-8 by now, whatever it declares.
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	b := newBuilder()
	texts := [][]byte{nil} // of the open elements
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) && len(b.top().Children) > 0 {
			return b.top().Children[0], nil
		} else if err != nil {
			return nil, fmt.Errorf("bad XML: %w", err)
		}
		last := len(texts) - 1
		switch t := token.(type) {
		case xml.StartElement:
			line, _ := d.InputPos()
			if err := b.enter(&Value{Key: t.Name.Local, Line: line}); err != nil {
				return nil, err
			}
			for _, a := range t.Attr {
				b.add(&Value{Key: "@" + a.Name.Local, Text: a.Value, Line: line})
			}
			texts = append(texts, nil)
		case xml.CharData:
			texts[last] = append(texts[last], t...)
		case xml.EndElement:
			b.top().Text, texts = string(texts[last]), texts[:last]
			b.leave()
		}
	}
}
