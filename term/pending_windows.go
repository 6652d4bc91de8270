package term

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

var peekNamedPipe = windows.NewLazySystemDLL("kernel32.dll").NewProc("PeekNamedPipe")

// pipeHasEnded reports whether stdin is empty, and its writer has gone.
func pipeHasEnded() bool {
	succeeded, _, err := peekNamedPipe.Call(os.Stdin.Fd(), 0, 0, 0, 0, 0)
	return succeeded == 0 && errors.Is(err, windows.ERROR_BROKEN_PIPE)
}
