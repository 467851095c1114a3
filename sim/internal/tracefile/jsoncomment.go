package tracefile

import (
	"bytes"
	"io"
	"regexp"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
)

// This file explains why JSON that begins with a comment cannot be read. Such a file is taken for a
// table, so the reader's own error would be about a header that the user never wrote.

// commentsThenJSON matches comments of the forms #, // and /* */, and then the start of a JSON object.
// Its group is the comments.
var commentsThenJSON = regexp.MustCompile(`^\s*((?:(?:#.*\n|//.*\n|/\*(?s:.*?)\*/)\s*)+)\{\s*"`)

// beginningOfFile keeps the first bytes that are written to it, as a pipe cannot be read again.
type beginningOfFile struct{ kept []byte }

// Write implements [io.Writer]. It never fails.
func (b *beginningOfFile) Write(p []byte) (int, error) {
	const maxKept = 16 << 10
	b.kept = append(b.kept, p[:min(len(p), maxKept-len(b.kept))]...)
	return len(p), nil
}

// checkNoCommentBeforeJSON returns an error if the file is a JSON object that follows a comment.
func (b *beginningOfFile) checkNoCommentBeforeJSON() error {
	// The bytes may end within a character. The text before that is enough.
	text, _ := io.ReadAll(textfile.Decode(bytes.NewReader(b.kept)))
	match := commentsThenJSON.FindSubmatchIndex(text)
	if match == nil {
		return nil
	}
	line := 1 + strings.Count(string(text[:match[2]]), "\n")
	return textfile.Errorf(line, "the file is JSON, which cannot have comments: remove all that comes before the opening {")
}
