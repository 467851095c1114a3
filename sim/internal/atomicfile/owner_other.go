//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// keepOwner does nothing, as package os can set the owner of a file only on Unix.
func keepOwner(*os.File, fs.FileInfo) {}
