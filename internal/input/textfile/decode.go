// Package textfile reads text and tables in the many forms in which people and spreadsheets save
// them: in any common encoding, with any separator and decimal mark, or as an Excel workbook. Every
// reader of users' files goes through it.
//
// Begin with [Load] to read a file whole, or with [Stream] to read a long table row by row.
// [Document.Choose] picks the sheet, and [Table.FindColumns] finds the header and what its headings
// mean. [Errorf] and [Locate] give errors their line and file.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// MaxBytes is the limit on a file that is read whole.
const MaxBytes = 64 << 20

var (
	errBinary      = errors.New("this is not text: unpack an archive, and save a spreadsheet as CSV")
	errOldWorkbook = errors.New("this is an old binary .xls workbook, or one with a password: save it as .xlsx or CSV")
)

// failing is a reader that gives only an error.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// Decode returns r as UTF-8 with "\n" ending its lines. It reads UTF-8, UTF-16 and
// UTF-32, and takes any byte that is not UTF-8 as Windows-1252.
func Decode(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // an error comes again with the next read
	is := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	r = buffered
	switch {
	case is("\xd0\xcf\x11\xe0"):
		return failing{errOldWorkbook}
	case len(head) == 4 && is("\x00\x00") && isText(head[2], head[3]):
		r = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder().Reader(r)
	case len(head) == 4 && head[2] == 0 && head[3] == 0 && isText(head[1], head[0]):
		r = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder().Reader(r)
	case is("\xff\xfe"), is("\xfe\xff"), len(head) > 1 && head[0] != 0 && head[1] == 0:
		r = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r)
	case len(head) > 1 && head[0] == 0 && head[1] != 0:
		r = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(r)
	}
	return transform.NewReader(r, &tidier{})
}

// isText tells a first character from the small numbers that binary files begin with.
func isText(high, low byte) bool {
	return high != 0 || low >= ' ' || low == '\t' || low == '\n' || low == '\r'
}

// tidier mends the encoding and the line ends, and drops byte-order marks and the
// end-of-file mark of DOS.
type tidier struct{ afterCR bool }

func (t *tidier) Reset() { t.afterCR = false }

func (t *tidier) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	for nSrc < len(src) {
		if len(dst)-nDst < utf8.UTFMax {
			return nDst, nSrc, transform.ErrShortDst
		}
		if plain := printablePrefix(src[nSrc:]); len(plain) > 0 { // the common case, quickly
			copied := copy(dst[nDst:], plain)
			nDst += copied
			nSrc += copied
			t.afterCR = false
			continue
		}
		r, size := rune(src[nSrc]), 1
		if r >= utf8.RuneSelf {
			if !atEOF && !utf8.FullRune(src[nSrc:]) {
				return nDst, nSrc, transform.ErrShortSrc
			}
			if r, size = utf8.DecodeRune(src[nSrc:]); size == 1 {
				r = charmap.Windows1252.DecodeByte(src[nSrc])
			}
		}
		switch {
		case r == 0:
			return nDst, nSrc, errBinary
		case r == '\r':
			nDst += copy(dst[nDst:], "\n")
		case r != '\ufeff' && r != '\x1a' && (r != '\n' || !t.afterCR):
			nDst += utf8.EncodeRune(dst[nDst:], r)
		}
		nSrc, t.afterCR = nSrc+size, r == '\r'
	}
	return nDst, nSrc, nil
}

// printablePrefix returns the printable ASCII that a text begins with, which needs no mending.
func printablePrefix(text []byte) []byte {
	for i, b := range text {
		if b < ' ' || b > '~' {
			return text[:i]
		}
	}
	return text
}

// ReadAll reads a whole file and returns it as [Decode] does, except that XML may declare an
// encoding of its own. An empty file is an error.
func ReadAll(r io.Reader) (string, error) {
	if r == nil {
		return "", errors.New("the reader is nil")
	}
	limited := &io.LimitedReader{R: r, N: MaxBytes + 1}
	var text strings.Builder
	source, err := asDeclared(limited)
	if err == nil {
		_, err = io.Copy(&text, io.LimitReader(Decode(source), MaxBytes+1))
	}
	switch {
	case limited.N == 0, text.Len() > MaxBytes: // it may triple as UTF-8
		return "", fmt.Errorf("the file exceeds the limit of %d MiB", MaxBytes>>20)
	case err != nil:
		return "", err
	case strings.TrimSpace(text.String()) == "":
		return "", errors.New("the file is empty")
	}
	return text.String(), nil
}

// A byte-order mark, or the zeros of UTF-16, keep this from matching, and so they win.
var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*\bencoding\s*=\s*["']([^"']+)["']`)

// asDeclared decodes XML from the encoding that it declares, unless it is valid UTF-8:
// editors save it so and leave the declaration, and other encodings hardly ever are.
func asDeclared(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(1024)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	m := xmlDeclaration.FindStringSubmatch(string(head))
	if m == nil {
		return buffered, nil
	}
	declared := encodingNamed(strings.ToLower(m[1]))
	if declared == encoding.Nop {
		return buffered, nil
	}
	switch raw, err := io.ReadAll(buffered); {
	case err != nil, utf8.Valid(raw):
		return bytes.NewReader(raw), err
	case declared == nil:
		return nil, Errorf(1, "the declared encoding %s is unknown: save the file as UTF-8", Quote(m[1]))
	default:
		return declared.NewDecoder().Reader(bytes.NewReader(raw)), nil
	}
}

// encodingNamed returns Nop for those that [Decode] reads, and nil if it knows none.
func encodingNamed(name string) encoding.Encoding {
	if strings.HasPrefix(name, "utf") || strings.HasSuffix(name, "ascii") {
		return encoding.Nop
	}
	// Python writes names such as cp1250 and latin-1 as they were given to it.
	for _, spelling := range []string{name, strings.Replace(name, "cp", "windows-", 1), strings.ReplaceAll(name, "-", "")} {
		switch e, _ := ianaindex.IANA.Encoding(spelling); e {
		case nil:
		case charmap.ISO8859_1, charmap.Windows1252: // the first is often said for the second
			return encoding.Nop
		default:
			return e
		}
	}
	return nil
}

// Locate says where an error comes from. It puts the file's name before the error if r is a file,
// and otherwise pkg. It returns nil for a nil error.
func Locate(pkg string, r io.Reader, err error) error {
	if err == nil {
		return nil
	}
	if file, ok := r.(interface{ Name() string }); ok {
		pkg = file.Name()
	}
	return fmt.Errorf("%s: %w", pkg, err)
}
