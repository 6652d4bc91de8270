//go:build unix

package term

import (
	"cmp"
	"os"

	"golang.org/x/sys/unix"
)

// Keys returns the terminal's special characters, or the usual ones.
func (t *Terminal) Keys() Keys {
	modes, err := unix.IoctlGetTermios(unix.Stdin, getTermios)
	if err != nil {
		return usualKeys
	}
	key := func(i int) byte {
		if i < 0 || modes.Cc[i] == keyDisabled {
			return 0
		}
		return modes.Cc[i]
	}
	return Keys{
		Interrupt: key(unix.VINTR), Quit: key(unix.VQUIT), Suspend: key(unix.VSUSP),
		Discard: key(unix.VDISCARD), Status: key(statusKey), EOF: key(unix.VEOF),
		Erase: key(unix.VERASE), Kill: key(unix.VKILL), WordErase: key(unix.VWERASE),
		Reprint: key(unix.VREPRINT), LiteralNext: key(unix.VLNEXT),
		Start: key(unix.VSTART), Stop: key(unix.VSTOP), EOL: key(unix.VEOL), EOL2: key(unix.VEOL2),
	}
}

// Speed returns the terminal's bits per second, or 0 if that is unknown.
func (t *Terminal) Speed() int {
	modes, err := unix.IoctlGetTermios(unix.Stdin, getTermios)
	if err != nil {
		return 0
	}
	return speedOf(modes)
}

// tune adjusts a terminal that x/term has made raw.
func tune(flow Flow, lines Lines, mapNewline bool) {
	modes, err := unix.IoctlGetTermios(unix.Stdin, getTermios)
	if err != nil {
		return
	}
	modes.Iflag &^= unix.IXON | unix.IXANY | unix.ICRNL
	modes.Lflag &^= unix.ICANON | unix.ISIG | unix.IEXTEN | unix.ECHO
	if lines.On {
		modes.Iflag |= unix.ICRNL
		modes.Lflag |= unix.ICANON | unix.ISIG | unix.IEXTEN
		modes.Cc[unix.VEOL] = cmp.Or(lines.Wake, keyDisabled)
	}
	if lines.On && lines.Echo {
		modes.Lflag |= unix.ECHO
	}
	modes.Oflag &^= unix.OPOST
	if flow.On {
		modes.Iflag |= unix.IXON
		modes.Cc[unix.VSTART], modes.Cc[unix.VSTOP] = cmp.Or(flow.Start, keyDisabled), cmp.Or(flow.Stop, keyDisabled)
	}
	if flow.On && flow.RestartAny {
		modes.Iflag |= unix.IXANY
	}
	if mapNewline {
		modes.Oflag |= unix.OPOST
	}
	_ = unix.IoctlSetTermios(unix.Stdin, setTermios, modes) // plain raw mode still works
}

// echoDevice returns a way to write to the terminal on stdin.
func echoDevice() *os.File {
	if flags, err := unix.FcntlInt(0, unix.F_GETFL, 0); err == nil && flags&unix.O_ACCMODE == unix.O_RDWR {
		return os.Stdin
	}
	if tty, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
		return tty
	}
	return os.Stderr
}

// untune has nothing to do: x/term restores all that tune changes.
func untune() {}

func windowDevices() []*os.File { return []*os.File{os.Stdin, os.Stdout} }

// swapEndOfLine sets the terminal's spare end-of-line key to key, provided that it is old now. 0 is
// no key. It changes nothing else, because another program may have set the modes since.
func swapEndOfLine(old, key byte) (swapped bool) {
	modes, err := unix.IoctlGetTermios(unix.Stdin, getTermios)
	if err != nil || background() || modes.Cc[unix.VEOL] != cmp.Or(old, keyDisabled) || key != 0 && !readsLines() {
		return false
	}
	modes.Cc[unix.VEOL] = cmp.Or(key, keyDisabled)
	return unix.IoctlSetTermios(unix.Stdin, setTermios, modes) == nil
}

// readsLines reports whether the terminal is as a shell leaves it. If not, some program is taking
// keys or a password.
func readsLines() bool {
	const usual = unix.ICANON | unix.ECHO
	modes, err := unix.IoctlGetTermios(unix.Stdin, getTermios)
	return err != nil || modes.Lflag&usual == usual
}
