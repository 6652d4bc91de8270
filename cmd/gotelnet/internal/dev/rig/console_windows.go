package rig

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"
)

var kernel32 = windows.NewLazySystemDLL("kernel32.dll")

// Console is a new console, which the test shares with the programs that it starts.
// A process has only one, so such a test cannot be parallel.
type Console struct {
	t       testing.TB
	in, out *os.File
}

// NewConsole leaves the test's own console until the test ends.
func NewConsole(t testing.TB) *Console {
	leave := func() { _, _, _ = kernel32.NewProc("FreeConsole").Call() }
	// Only a new process can have a console with no window. This one waits on its stdin.
	holder := exec.Command(os.Getenv("COMSPEC"))
	holder.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
	holder.Stdin, _ = Pipe(t)
	Check(t, holder.Start())
	t.Cleanup(func() { _, _ = holder.Process.Kill(), holder.Wait() })
	leave()
	Eventually(t, func() string { return "a console" }, func() bool {
		attached, _, _ := kernel32.NewProc("AttachConsole").Call(uintptr(holder.Process.Pid))
		return attached != 0
	})
	c := &Console{t: t}
	c.in, c.out = c.Open("CONIN$"), c.Open("CONOUT$")
	t.Cleanup(func() {
		_, _ = c.in.Close(), c.out.Close()
		leave()
		_, _, _ = kernel32.NewProc("AttachConsole").Call(uintptr(^uint32(0))) // the parent's, if it has one
	})
	return c
}

// Open returns a new handle to CONIN$ or CONOUT$.
func (c *Console) Open(name string) *os.File {
	f, err := os.OpenFile(name, os.O_RDWR, 0)
	Check(c.t, err)
	return f
}

// Modes returns the input and output modes.
func (c *Console) Modes() (modes [2]uint32) {
	Check(c.t, windows.GetConsoleMode(windows.Handle(c.in.Fd()), &modes[0]))
	Check(c.t, windows.GetConsoleMode(windows.Handle(c.out.Fd()), &modes[1]))
	return modes
}

// Press injects one key's events.
func (c *Console) Press(virtualKey, codeUnit uint16) {
	records := [2][10]uint16{{windows.KEY_EVENT, 2: 1, 4: 1, 5: virtualKey, 7: codeUnit}, {windows.KEY_EVENT, 4: 1, 5: virtualKey, 7: codeUnit}}
	var n uint32
	if ok, _, err := kernel32.NewProc("WriteConsoleInputW").Call(c.in.Fd(), uintptr(unsafe.Pointer(&records)), 2, uintptr(unsafe.Pointer(&n))); ok == 0 {
		c.t.Fatal(err)
	}
}

// Type injects the events for some text.
func (c *Console) Type(text string) {
	for _, unit := range utf16.Encode([]rune(text)) {
		c.Press(map[uint16]uint16{'\r': 0x0D}[unit], unit)
	}
}

// Await waits for text to be on the screen.
func (c *Console) Await(text string) {
	c.t.Helper()
	screen := func() string {
		var cells [1 << 14]uint16
		var n uint32
		_, _, _ = kernel32.NewProc("ReadConsoleOutputCharacterW").Call(c.out.Fd(), uintptr(unsafe.Pointer(&cells)), uintptr(len(cells)), 0, uintptr(unsafe.Pointer(&n)))
		return strings.Join(strings.Fields(string(utf16.Decode(cells[:n]))), " ")
	}
	Eventually(c.t, func() string { return text + " on: " + screen() }, func() bool { return strings.Contains(screen(), text) })
}
