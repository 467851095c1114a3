// Package atomicfile replaces a file wholly or not at all, so that a failure or an interrupt
// never leaves half of an output. Its one function is [Write].
package atomicfile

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

// Write gives the file at path what write writes, or leaves the file as it was. It is
// sim.WriteFile, whose comment has the details.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, own := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := own.Stat(); err == nil && os.SameFile(info, old) {
			return write(own) // opened anew, it would be overwritten by what the process prints
		}
	}
	target, replaceable := followLinks(path)
	isPipeOrDevice := old != nil && !old.Mode().IsRegular()
	if !replaceable || isPipeOrDevice {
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
func followLinks(path string) (target string, replaceable bool) {
	for range maxLinks {
		dir, _ := filepath.Split(path) // not cleaned: "link/.." is not "."
		realDir, _ := filepath.EvalSymlinks(dir)
		if realDir == "/dev/fd" || strings.HasPrefix(realDir, "/proc/") {
			return path, false
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = next
		if !filepath.IsAbs(next) {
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
	// Closing the file ends a write that waits on a full pipe.
	stop := context.AfterFunc(ctx, func() { _ = file.Close() })
	defer stop()
	err = cmp.Or(write(file), file.Close())
	return cmp.Or(context.Cause(ctx), err)
}

// replace fills a temporary file and renames it to path. If no file is at path, old is nil.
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
	discard := sync.OnceFunc(func() { // after the rename, both calls fail and do no harm
		_ = temp.Close()
		_ = os.Remove(temp.Name())
	})
	defer discard()
	stop := context.AfterFunc(ctx, discard)
	defer stop()
	if old != nil {
		keepOwner(temp, old)
		_ = temp.Chmod(mode) // undoes the umask; some file systems have no modes
	}
	err = write(temp)
	if err == nil {
		err = cmp.Or(temp.Sync(), temp.Close())
	}
	var fault *fs.PathError
	if errors.As(err, &fault) && fault.Path == temp.Name() {
		fault.Path = path // the name that the user knows
	}
	if err := cmp.Or(context.Cause(ctx), err); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}
