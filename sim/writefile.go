package sim

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// maxLinks is more links in a row than any system follows.
const maxLinks = 255

// WriteFile gives a file what write writes, or leaves it as it was: it fills a temporary
// file beside it and renames that. When ctx ends, the temporary file is removed at once,
// even if write is still busy. A file keeps its permissions, and a symbolic link is
// followed. A pipe, a device or the process's own output is written directly.
func WriteFile(ctx context.Context, path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, own := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := own.Stat(); err == nil && os.SameFile(info, old) {
			return write(own) // opened anew, it would be overwritten by what the process prints
		}
	}
	target, named := followLinks(path)
	if !named || old != nil && !old.Mode().IsRegular() {
		return writeDirectly(ctx, path, write)
	}
	if old != nil {
		// A rename would replace even a file that is protected from writing.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = file.Close() // nothing was written
	}
	return replace(ctx, target, old, write)
}

// followLinks returns where path leads, which need not exist. It reports false for an
// open descriptor such as /dev/fd/3, whose owner would not see a file put in its place.
func followLinks(path string) (target string, named bool) {
	for range maxLinks {
		dir, _ := filepath.Split(path) // not cleaned: "link/.." is not "."
		if at, _ := filepath.EvalSymlinks(dir); at == "/dev/fd" || strings.HasPrefix(at, "/proc/") {
			return path, false
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = next; !filepath.IsAbs(next) {
			path = dir + next
		}
	}
	return path, true
}

func writeDirectly(ctx context.Context, path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { _ = file.Close() })() // ends a write to a full pipe
	err = cmp.Or(write(file), file.Close())
	return cmp.Or(context.Cause(ctx), err)
}

// replace puts a new file at path. Old is nil if none is there.
func replace(ctx context.Context, path string, old fs.FileInfo, write func(io.Writer) error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	dir, _ := filepath.Split(path)
	temp, err := os.OpenFile(dir+".eon-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("sim: cannot write %s in its directory: %w", path, errors.Unwrap(err))
	}
	discard := sync.OnceFunc(func() { _, _ = temp.Close(), os.Remove(temp.Name()) }) // after the rename, both fail
	defer discard()
	defer context.AfterFunc(ctx, discard)()
	if old != nil {
		_ = temp.Chmod(mode) // undoes the umask; some file systems have no modes
	}
	if err = write(temp); err == nil {
		err = cmp.Or(temp.Sync(), temp.Close())
	}
	if fault := new(fs.PathError); errors.As(err, &fault) && fault.Path == temp.Name() {
		fault.Path = path // the name that the user knows
	}
	if err := cmp.Or(context.Cause(ctx), err); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}
