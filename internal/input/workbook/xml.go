package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// parser reads the XML of one part, and checks that its elements nest. It does not resolve
// namespaces: writers differ in their prefixes, and an element's place says what it is.
type parser struct {
	decoder *xml.Decoder
	// input is topped up before each token, so that no one token can be huge.
	input *io.LimitedReader
	// open has the elements that have begun and not ended, outermost first.
	open []xml.Name
}

// parse checks the size of a part and the name of its root element, calls readRoot to read that
// element to its end, and checks that no other follows.
func (a archive) parse(name, root string, limit int, readRoot func(*parser, xml.StartElement) error) error {
	if !a.has(name) {
		return damaged("%.60q is missing", name)
	}
	part := a[partKey(name)]
	if part.UncompressedSize64 > uint64(limit) {
		return tooLarge(name, limit)
	}
	content, err := part.Open()
	if err != nil {
		return damaged("%.60q: %w", name, err)
	}
	defer func() { _ = content.Close() }() // The checksum has been verified already.
	if err := newParser(content).document(root, readRoot); err != nil {
		return damaged("%.60q: %w", name, err)
	}
	return nil
}

// decodePart reads a small part whole, into a struct that has the tags of package xml.
func decodePart[T any](a archive, name, root string) (T, error) {
	var value T
	err := a.parse(name, root, maxPartBytes, func(p *parser, start xml.StartElement) error {
		return xml.NewTokenDecoder(&replay{first: start, rest: p}).Decode(&value)
	})
	return value, err
}

// replay gives a token that was already read, and then those that follow it.
type replay struct {
	first xml.Token
	rest  *parser
}

// Token implements [xml.TokenReader].
func (r *replay) Token() (xml.Token, error) {
	token := r.first
	if token == nil {
		return r.rest.token()
	}
	r.first = nil
	return token, nil
}

func newParser(content io.Reader) *parser {
	// A part is in UTF-8, or in UTF-16 with a byte-order mark, so its declaration can be ignored.
	input := &io.LimitedReader{R: transform.NewReader(content, unicode.BOMOverride(transform.Nop))}
	decoder := xml.NewDecoder(input)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return &parser{decoder: decoder, input: input}
}

func (p *parser) document(root string, readRoot func(*parser, xml.StartElement) error) error {
	hasRoot := false
	for {
		token, err := p.token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		start, isStart := token.(xml.StartElement)
		if !isStart {
			continue
		}
		if hasRoot || start.Name.Local != root {
			return fmt.Errorf("the element %.60q is out of place", start.Name.Local)
		}
		hasRoot = true
		if err := readRoot(p, start); err != nil {
			return err
		}
	}
	if !hasRoot {
		return fmt.Errorf("the element %q is missing", root)
	}
	return nil
}

// token returns the next token. It returns [io.EOF] only if every element has ended.
func (p *parser) token() (xml.Token, error) {
	p.input.N = maxTokenBytes
	token, err := p.decoder.RawToken()
	switch {
	case p.input.N == 0:
		return nil, fmt.Errorf("a tag or a text exceeds the limit of %d MiB", maxTokenBytes>>20)
	case errors.Is(err, io.EOF) && len(p.open) > 0:
		return nil, errors.New("it is cut short")
	case err != nil:
		return nil, err
	}
	switch token := token.(type) {
	case xml.StartElement:
		if len(p.open) == maxDepth {
			return nil, fmt.Errorf("its nesting exceeds the limit of %d", maxDepth)
		}
		p.open = append(p.open, token.Name)
	case xml.EndElement:
		last := len(p.open) - 1
		if last < 0 || p.open[last] != token.Name {
			return nil, fmt.Errorf("the element %.60q ends out of turn", token.Name.Local)
		}
		p.open = p.open[:last]
	}
	return token, nil
}

// eachChild reads the current element to its end, and calls visit at the start of each child.
// Whatever visit leaves unread of a child is skipped.
func (p *parser) eachChild(visit func(xml.StartElement) error) error {
	depth := len(p.open)
	for len(p.open) >= depth {
		token, err := p.token()
		if err != nil {
			return err
		}
		if child, isStart := token.(xml.StartElement); isStart && len(p.open) == depth+1 {
			if err := visit(child); err != nil {
				return err
			}
		}
	}
	return nil
}

// eachChildNamed is like eachChild, but visits only the children that have one name.
func (p *parser) eachChildNamed(name string, visit func(xml.StartElement) error) error {
	return p.eachChild(func(child xml.StartElement) error {
		if child.Name.Local != name {
			return nil
		}
		return visit(child)
	})
}

// text reads the current element to its end, and returns the text in it.
func (p *parser) text() (string, error) {
	var text strings.Builder
	depth := len(p.open)
	for len(p.open) >= depth {
		token, err := p.token()
		if err != nil {
			return "", err
		}
		if characters, isText := token.(xml.CharData); isText {
			text.Write(characters)
		}
	}
	return text.String(), nil
}

// attribute returns the value of an attribute that has no prefix, or "".
func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name == (xml.Name{Local: name}) {
			return a.Value
		}
	}
	return ""
}
