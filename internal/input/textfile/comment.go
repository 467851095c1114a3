package textfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// commentMarks are taken off the start of a comment, which may be a header.
const commentMarks = "# \t"

// notComment is a header whose first column is "#", or a row that begins with an error value.
var notComment = regexp.MustCompile(`^#[,;\t]\S|^` + errorValues + `($|[\s,;|])`)

// isComment reports whether a line of text holds no data.
func isComment(line string) bool {
	line = strings.TrimSpace(line)
	switch {
	case line == "", strings.HasPrefix(line, "```"):
		return true
	case strings.HasPrefix(line, "#"):
		return !notComment.MatchString(line)
	case strings.HasPrefix(line, `"#`):
		// A doubled quote is part of a cell or an empty cell, so it never ends the first cell.
		first, rest, _ := strings.Cut(strings.ReplaceAll(line[1:], `""`, ""), `"`)
		return isCommentCell(first, strings.Trim(rest, ",;|\t ") == "")
	}
	return false
}

// isCommentCell reports whether a row is a comment, given a first cell that is quoted or comes from
// a workbook. Such a cell may well be data, like the order number #18. But a spreadsheet also makes
// such cells out of comments, so it is a comment if it is alone in its row or begins with "# ".
func isCommentCell(first string, isAlone bool) bool {
	if !strings.HasPrefix(first, "#") || isErrorValue(first) {
		return false
	}
	return isAlone || strings.HasPrefix(first, "# ")
}

// splitComment splits a comment into cells, in case it is a header. Above rows that are separated
// by blanks, a header may use tabs so that a heading can have a blank in it, as in "Node A".
func (t *Table) splitComment(text string) []string {
	cells := split(text, t.separator)
	if t.separator != blanks || !strings.Contains(text, "\t") || len(cells) == t.sampledWidth {
		return cells
	}
	return slices.DeleteFunc(split(text, '\t'), func(cell string) bool { return cell == "" })
}

// commentedRows counts the comments that look like rows of the table.
type commentedRows struct {
	count, firstLine int
	// lastWidth is the number of cells of the row above, and widest the most that any row has had.
	lastWidth, widest int
}

// noteRow learns the width of a row that was read. A comment that was tried as a header may be any
// sentence, so its width counts only until the next row.
func (c *commentedRows) noteRow(row Row, comment bool) {
	c.lastWidth = len(row.Cells)
	if !comment {
		c.widest = max(c.widest, len(row.Cells))
	}
}

// noteComment counts a comment below the first row if it has the shape of a row.
func (t *Table) noteComment(comment Row) {
	c := &t.commented
	width := len(comment.Cells)
	if width < 2 || width > max(c.lastWidth, c.widest) {
		return
	}
	isAsWide := width == c.lastWidth || width == c.widest
	hasNumber := slices.ContainsFunc(comment.Cells, IsNumber)
	// Between blanks any sentence has several cells, so there it also takes a number. Elsewhere a
	// row with a number may be narrower than the others, as its last cells may be empty.
	looksLikeRow := isAsWide || hasNumber && width > 2
	if t.separator == blanks {
		looksLikeRow = isAsWide && hasNumber
	}
	if !looksLikeRow {
		return
	}
	if c.count == 0 {
		c.firstLine = comment.Line
	}
	c.count++
}

// Warnings tells of the lines so far that were skipped as comments although they look like rows of
// the table: "#18,B,C,100" may begin with an order number. Call it after the last row.
func (t *Table) Warnings() []string {
	if t.commented.count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("line %d: %d row(s) begin with #, and are skipped as comments. If # is part of a value, put the cell in quotes",
		t.commented.firstLine, t.commented.count)}
}
