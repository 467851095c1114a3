//go:build linux || darwin

package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	tn "github.com/flexgrid-go/eon/internal/testnet"
)

func contents(path string) string { return string(tn.Must(os.ReadFile(path))) }

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func TestAnUnfinishedWriteLeavesOnlyTheOldFile(t *testing.T) {
	path := tn.TempFile(t, "file", "old")
	files := func() int { return len(tn.Must(os.ReadDir(filepath.Dir(path)))) }
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	tn.Names(t, Write(ctx, path, func(w io.Writer) error { return errors.Join(writeNew(w), errors.New("broken")) }), "broken")
	tn.Equal(t, "files", files(), 1)
	tn.Names(t, Write(ctx, path, func(w io.Writer) error {
		tn.OK(t, writeNew(w))
		for cancel(); files() > 1; { // the temporary file goes while this is still busy
			runtime.Gosched()
		}
		return nil
	}), "canceled")
	tn.Equal(t, "the file", contents(path), "old")
}

func TestWriteKeepsModesAndLinks(t *testing.T) {
	path := tn.TempFile(t, "file", "old")
	tn.OK(t, os.Chmod(path, 0o662))
	for _, target := range []string{"file", "missing"} {
		link := filepath.Join(filepath.Dir(path), "to-"+target)
		tn.OK(t, os.Symlink(target, link))
		tn.OK(t, Write(t.Context(), link, writeNew))
		tn.Equal(t, "the link and its file", [2]string{tn.Must(os.Readlink(link)), contents(link)}, [2]string{target, "new"})
	}
	tn.Equal(t, "mode", tn.Must(os.Stat(path)).Mode(), 0o662)
}

func TestWriteWritesPipesAndDescriptorsDirectly(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	tn.OK(t, syscall.Mkfifo(fifo, 0o600))
	reader := tn.Must(os.OpenFile(fifo, os.O_RDONLY|syscall.O_NONBLOCK, 0))
	file := tn.Must(os.Create(filepath.Join(t.TempDir(), "file")))
	for path, open := range map[string]*os.File{fifo: reader, fmt.Sprint("/dev/fd/", file.Fd()): file} {
		tn.OK(t, Write(t.Context(), path, writeNew))
		_, _ = open.Seek(0, io.SeekStart) // a pipe cannot
		tn.Equal(t, path, string(tn.Must(io.ReadAll(open))), "new")
		tn.OK(t, open.Close())
	}
}

func TestWriteAddsToRedirectedOutput(t *testing.T) {
	path := tn.TempFile(t, "log", "old ")
	defer func(stderr *os.File) { _, os.Stderr = os.Stderr.Close(), stderr }(os.Stderr)
	os.Stderr = tn.Must(os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0))
	tn.OK(t, Write(t.Context(), path, writeNew))
	tn.Equal(t, "the file", contents(path), "old new")
}

func TestWriteKeepsTheOwnerAndTheGroup(t *testing.T) {
	const owner, group = 1234, 5678
	path := tn.TempFile(t, "file", "old")
	if err := os.Chown(path, owner, group); err != nil {
		t.Skip("this user cannot give a file away:", err)
	}
	tn.OK(t, os.Chmod(path, 0o640))
	tn.OK(t, Write(t.Context(), path, writeNew))
	info := tn.Must(os.Stat(path))
	stat := info.Sys().(*syscall.Stat_t)
	tn.Equal(t, "owner and group", [2]uint32{stat.Uid, stat.Gid}, [2]uint32{owner, group})
	tn.Equal(t, "mode", info.Mode(), 0o640)
	tn.Equal(t, "the file", contents(path), "new")
}
