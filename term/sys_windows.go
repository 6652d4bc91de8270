package term

import (
	"cmp"
	"errors"
	"os"
	"sync"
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

// console is the screen, wherever stdout goes. It is nil if the process has none.
var console = sync.OnceValue(func() *os.File {
	f, _ := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	return f
})

func windowDevices() []*os.File { return []*os.File{console()} }

// Device returns CON if the process has a console, which has no number, else "".
func Device() string {
	if console() == nil {
		return ""
	}
	return "CON"
}

// setOutputFlags changes some of the console's flags, and returns all as they were.
func setOutputFlags(which, to uint32) (before uint32) {
	out := windows.Handle(descriptor(console()))
	if windows.GetConsoleMode(out, &before) == nil {
		_ = windows.SetConsoleMode(out, before&^which|to&which) // an old console refuses, and shows sequences as text
	}
	return before
}

const outputFlags = windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING |
	windows.DISABLE_NEWLINE_AUTO_RETURN

// watch switches on escape sequences for output, and polls the window's
// size because no signal tells of a change. The function it returns undoes all that.
func (t *Terminal) watch() (stop func()) {
	before := setOutputFlags(outputFlags, outputFlags&^windows.DISABLE_NEWLINE_AUTO_RETURN)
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
		close(done)
		setOutputFlags(outputFlags, before)
	}
}

// tune sees to line ends only: a console has no XON/XOFF.
func tune(_ Flow, _ Lines, mapNewline bool) {
	if mapNewline {
		untune()
	} else {
		setOutputFlags(windows.DISABLE_NEWLINE_AUTO_RETURN, outputFlags)
	}
}

func untune() { setOutputFlags(windows.DISABLE_NEWLINE_AUTO_RETURN, 0) }

// background is false: there is no job control.
func background() bool { return false }

func echoDevice() *os.File { return cmp.Or(console(), os.Stderr) }

// widen does nothing: a pipe keeps the size that it was made with.
func widen(*os.File) {}

// swapEndOfLine does nothing: a console has no such key.
func swapEndOfLine(_, _ byte) bool { return false }

// Interrupt does nothing: no shell on Windows tells an interrupted program from a failed one.
func Interrupt(bool) {}

// AllowBackgroundWrites does nothing: a console stops no program for writing.
func (*Terminal) AllowBackgroundWrites() {}
