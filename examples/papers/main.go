// Papers measures the claims of the five papers, and writes docs/results.md and its
// figures. Run it from the repository's root. With -quick it runs too few requests
// to mean anything, which is enough to test it.
package main

import (
	"context"
	"flag"
	"log"
	"os"
	"path/filepath"
)

func main() {
	dir := flag.String("dir", "docs", "the `folder` to write to")
	quick := flag.Bool("quick", false, "run a thousandth of the requests; needs another -dir")
	flag.Parse()
	if *quick && *dir == "docs" {
		log.Fatal("-quick would overwrite the real results: give another -dir")
	}
	if err := write(context.Background(), *dir, *quick); err != nil {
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
What follows a verdict is the likely cause, not a further measurement.
`

func write(ctx context.Context, dir string, quick bool) error {
	if err := os.MkdirAll(filepath.Join(dir, "figures"), 0o777); err != nil {
		return err
	}
	p := &page{ctx: ctx, dir: dir, quick: quick}
	p.text.WriteString(introduction)
	for _, section := range []func(*page){xuAndKim, wang, zhang, coudert, yin, references} {
		if section(p); p.err != nil {
			return p.err
		}
	}
	return os.WriteFile(filepath.Join(dir, "results.md"), []byte(p.text.String()), 0o666)
}
