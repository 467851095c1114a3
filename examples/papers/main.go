// Papers measures the claims of the five papers, and writes docs/results.md and its
// figures. Run it from the repository's root. With -quick it runs too few requests
// to mean anything, which is enough to test it.
package main

import (
	"cmp"
	"context"
	"flag"
	"log"
	"os"
	"path/filepath"
)

func main() {
	dir := flag.String("dir", "docs", "the `folder` to write to")
	quick := flag.Bool("quick", false, "run a thousandth of the requests; needs another -dir")
	keep := flag.String("keep", "", "a `folder` that keeps the runs, so that the next call repeats none; empty it when an algorithm changes")
	flag.Parse()
	if *quick && *dir == "docs" {
		log.Fatal("-quick would overwrite the real results: give another -dir")
	}
	if err := (&page{ctx: context.Background(), dir: *dir, quick: *quick, keep: *keep}).write(); err != nil {
		log.Fatal(err)
	}
}

const introduction = `# Results

What eon measures for each claim of its five papers. ` + "`go run ./examples/papers`" + ` writes this
page and its figures; change that program, not the page.

Each point is 10 replications with seed 1, and ± is the half-width of a 95% interval.
Strategies see the same requests, so "lower" means that the interval of the paired
difference lies below 0. The interval of a saving is that of the difference, over the
baseline. A claim is *reproduced* if it holds at every point listed, *partly* if at
some, and otherwise *not*. The papers give link lengths only in figures, so the
networks are the field's usual ones, which may explain any difference in size.
A claim is judged by its paper's own metric. What follows a verdict is the likely cause;
"Checked" says where we looked for a cause of our own making.
`

func (p *page) write() error {
	if err := cmp.Or(os.MkdirAll(filepath.Join(p.dir, "figures"), 0o777), os.MkdirAll(cmp.Or(p.keep, p.dir), 0o777)); err != nil {
		return err
	}
	p.text.WriteString(introduction)
	for _, section := range []func(*page){xuAndKim, wang, zhang, coudert, yin, references} {
		if section(p); p.err != nil {
			return p.err
		}
	}
	return os.WriteFile(filepath.Join(p.dir, "results.md"), []byte(p.text.String()), 0o666)
}
