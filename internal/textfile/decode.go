// Package textfile reads text and tables as people and spreadsheets save them. Every
// reader of users' files goes through it.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// MaxBytes is the limit on a file that is read whole.
const MaxBytes = 64 << 20

var errBinary = errors.New("this is not text: unpack an archive, and save a spreadsheet as CSV")

// Decode returns r as UTF-8 with "\n" ending its lines. It reads UTF-8, UTF-16 and
// UTF-32, and takes any byte that is not UTF-8 as Windows-1252.
func Decode(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(4) // an error comes again with the next read
	is := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	r = buffered
	switch {
	case is("\xff\xfe\x00\x00"), is("\x00\x00\xfe\xff"):
		r = utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM).NewDecoder().Reader(r)
	case is("\xff\xfe"), is("\xfe\xff"), len(head) > 1 && head[0] != 0 && head[1] == 0:
		r = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(r)
	case len(head) > 1 && head[0] == 0 && head[1] != 0:
		r = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(r)
	}
	return transform.NewReader(r, &tidier{})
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

// ReadAll decodes a whole file that is not empty.
func ReadAll(r io.Reader) (string, error) {
	if r == nil {
		return "", errors.New("the reader is nil")
	}
	var text strings.Builder
	limited := &io.LimitedReader{R: r, N: MaxBytes + 1}
	_, err := io.Copy(&text, Decode(limited))
	switch {
	case limited.N == 0:
		return "", fmt.Errorf("the file exceeds the limit of %d MiB", MaxBytes>>20)
	case err != nil:
		return "", err
	case strings.TrimSpace(text.String()) == "":
		return "", errors.New("the file is empty")
	}
	return text.String(), nil
}

// Locate puts the name of the file before an error, if r is a file, and otherwise
// the name of the package.
func Locate(pkg string, r io.Reader, err error) error {
	if err == nil {
		return nil
	}
	if file, ok := r.(interface{ Name() string }); ok {
		pkg = file.Name()
	}
	return fmt.Errorf("%s: %w", pkg, err)
}

// Errorf returns an error at a line.
func Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}
