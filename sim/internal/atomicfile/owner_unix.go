//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner gives a new file the group and the owner of the old file that it will replace. It sets
// them separately, because a member of the group may set the group, but only root may set the owner.
// A refusal is no error, as the output matters more than who owns it.
func keepOwner(file *os.File, old fs.FileInfo) {
	stat, ok := old.Sys().(*syscall.Stat_t)
	if !ok {
		return
	}
	const unchanged = -1
	_ = file.Chown(unchanged, int(stat.Gid))
	_ = file.Chown(int(stat.Uid), unchanged)
}
