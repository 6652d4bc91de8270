package term

import (
	"io"
	"os"
)

// StdinMayHaveData reports whether stdin is a file with data left, or a pipe that has data or may yet get some.
// It takes none of that data, which may be meant for the next program.
func StdinMayHaveData() bool {
	info, err := os.Stdin.Stat()
	switch {
	case err != nil:
		return false
	case info.Mode().IsRegular():
		at, err := os.Stdin.Seek(0, io.SeekCurrent)
		return err == nil && at < info.Size()
	}
	return info.Mode()&(os.ModeNamedPipe|os.ModeSocket) != 0 && !pipeHasEnded()
}
