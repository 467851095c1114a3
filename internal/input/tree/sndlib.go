package tree

import (
	"strings"
	"unicode"

	"github.com/flexgrid-go/eon/internal/input/textfile"
)

// SNDlibEntry is one line in a section of a file in SNDlib's native format.
type SNDlibEntry struct {
	// Section is in upper case, such as "NODES".
	Section string
	// Words are the first eight words of the line, which are all that a demand has. A round bracket
	// is a word of its own.
	Words []string
	Line  int
}

const sndlibEntryWords = 8

// HasPair reports whether the entry's name is followed by two words in brackets, as in "L1 ( A B )".
func (e SNDlibEntry) HasPair() bool {
	return len(e.Words) >= 5 && e.Words[1] == "(" && e.Words[4] == ")"
}

// IsSNDlib reports whether text begins as a file in SNDlib's native format does.
func IsSNDlib(text string) bool {
	const mark = "?SNDlib"
	text = strings.TrimSpace(text)
	return len(text) >= len(mark) && strings.EqualFold(text[:len(mark)], mark)
}

// WalkSNDlib calls visit with each entry of a file in SNDlib's native format, and stops at the first
// error. It builds no tree, because the format is flat and its files may be long. The entry's Words
// are overwritten by those of the next entry.
func WalkSNDlib(text string, visit func(SNDlibEntry) error) error {
	entry := SNDlibEntry{Words: make([]string, 0, sndlibEntryWords)}
	depth := 0
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		entry.Line++
		entry.Words = firstWords(entry.Words[:0], line)
		words := entry.Words
		switch {
		case len(words) == 0, depth == 0 && strings.HasPrefix(words[0], "?"):
			continue
		case depth == 0 && (len(words) < 2 || words[1] != "("):
			return textfile.Errorf(entry.Line, "expected a section, such as NODES (")
		case depth == 0:
			entry.Section = strings.ToUpper(words[0])
			if len(words) > 3 {
				return textfile.Errorf(entry.Line, "expected the entries of %.60s on lines of their own", entry.Section)
			}
		case depth == 1 && words[0] != ")":
			if err := visit(entry); err != nil {
				return err
			}
		}
		depth += strings.Count(line, "(") - strings.Count(line, ")")
		if depth < 0 {
			return textfile.Errorf(entry.Line, "a bracket is closed that was not open")
		}
	}
	if depth > 0 {
		return textfile.Errorf(entry.Line, "the file is cut off in section %.60s", entry.Section)
	}
	return nil
}

// firstWords fills words to its capacity with the words of a line.
func firstWords(words []string, line string) []string {
	endsWord := func(r rune) bool { return r == '(' || r == ')' || unicode.IsSpace(r) }
	line = strings.TrimSpace(line)
	for line != "" && len(words) < cap(words) {
		end := strings.IndexFunc(line, endsWord)
		if end < 0 {
			end = len(line)
		}
		end = max(end, 1) // A bracket ends the word before it, and is the next word.
		words = append(words, line[:end])
		line = strings.TrimSpace(line[end:])
	}
	return words
}
