package sim

import (
	"context"
	"io"

	"github.com/flexgrid-go/eon/sim/internal/atomicfile"
)

// WriteFile saves an output wholly or not at all. It calls write on a temporary file in the same
// directory, and then renames that file to path. After any error, the file at path is as it was.
// When ctx ends, the temporary file is removed at once, even if write is still busy.
//
// An existing file keeps its permissions. On Unix it also keeps its owner and its group, as far as
// the process may set them. A symbolic link is followed. A pipe, a device or the process's own
// standard output or error cannot be replaced, so it is written directly.
func WriteFile(ctx context.Context, path string, write func(io.Writer) error) error {
	return atomicfile.Write(ctx, path, write)
}
