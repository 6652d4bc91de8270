package term

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// Keys returns the usual special characters: a console has none of its own.
func (t *Terminal) Keys() Keys { return usualKeys }

// Speed returns 0: a console has no line speed.
func (t *Terminal) Speed() int { return 0 }

// Suspend fails: Windows has no job control.
func (t *Terminal) Suspend() error {
	return errors.New("cannot suspend: Windows has no job control ('!' starts a shell)")
}

// Device returns CON if the process has a console, which has no number, else "".
func Device() string {
	console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	if err != nil {
		return ""
	}
	_ = console.Close()
	return "CON"
}

// watch switches on escape sequences for output, and polls the window's
// size because no signal tells of a change. The function it returns undoes all that.
func (t *Terminal) watch() (stop func()) {
	out := windows.Handle(descriptor(os.Stdout))
	var mode uint32
	console := windows.GetConsoleMode(out, &mode) == nil
	if console {
		// An old console refuses, and then shows the sequences as text.
		_ = windows.SetConsoleMode(out, mode|windows.ENABLE_PROCESSED_OUTPUT|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING)
	}
	done := make(chan struct{})
	go func() {
		for width, height := t.Size(); ; {
			select {
			case <-done:
				return
			case <-time.After(250 * time.Millisecond):
			}
			if w, h := t.Size(); w != width || h != height {
				width, height = w, h
				t.resized()
			}
		}
	}()
	return func() {
		if close(done); console {
			_ = windows.SetConsoleMode(out, mode)
		}
	}
}

// tune has nothing to do: a raw console has no XON/XOFF, and keeps mapping LF.
func tune(Flow, bool) {}

// background is false: there is no job control.
func background() bool { return false }

func echoDevice() *os.File {
	if console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0); err == nil {
		return console
	}
	return os.Stderr
}

// widen does nothing: a pipe keeps the size that it was made with.
func widen(*os.File) {}
