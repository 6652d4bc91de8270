// Package term is the user's terminal. It knows nothing of Telnet.
//
// [Terminal] owns the modes and restores them. [Input] is the one reader of
// stdin and [Screen] the one writer of stdout. [Editor] edits a line for the
// server while output arrives; [Prompt] reads commands through readline.
package term

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/term/internal/vt"

	xterm "golang.org/x/term"
)

// Keys are a terminal's special characters, as stty shows them; 0 is none.
type Keys struct {
	Interrupt, Quit, Suspend, Discard, Status, EOF byte
	Erase, Kill, WordErase, Reprint, LiteralNext   byte
	Start, Stop, EOL, EOL2                         byte
}

// usualKeys stand in where there is no terminal to ask.
var usualKeys = Keys{
	Interrupt: ctrlC, Quit: '\\' & 0x1F, Suspend: ctrlZ, Discard: 'O' & 0x1F, EOF: ctrlD,
	Erase: del, Kill: ctrlU, WordErase: ctrlW, Reprint: ctrlR, LiteralNext: 'V' & 0x1F,
	Start: 'Q' & 0x1F, Stop: ctrlS,
}

// Flow is output flow control by the terminal driver.
type Flow struct {
	On, RestartAny bool
	Start, Stop    byte
}

// Lines has the terminal driver gather whole lines, even while the Terminal is otherwise raw. A wrapper such as
// rlwrap edits only what the driver would. The driver then also echoes, and turns keys into signals.
type Lines struct {
	On, Echo bool
	// Wake is a key that ends a line as Enter does, or 0.
	Wake byte
}

// Terminal is the process's stdin and stdout. Where stdin is no terminal, the
// methods that change modes do nothing. It is safe for concurrent use.
type Terminal struct {
	inTTY, outTTY bool
	stopSignals   func()
	leaving       atomic.Bool

	mu         sync.Mutex
	saved      *xterm.State // set while raw
	flow       Flow
	lines      Lines
	wantRaw    bool
	wakeKey    byte // wanted by MakeCooked
	wakeKeySet byte // what the terminal has been given
	lent       int
	closed     bool
	onResize   func()
	polling    bool
	fullScreen bool

	gapsMu sync.Mutex // guards gaps, and is never held while writing
	gaps   Gaps       // follows the server's output, and the modes that it has switched on
}

// Open returns the Terminal, with its modes untouched.
func Open() *Terminal {
	t := &Terminal{inTTY: isTerminal(os.Stdin), outTTY: isTerminal(os.Stdout), stopSignals: func() {}}
	if t.inTTY || t.outTTY {
		t.stopSignals = t.watch()
	}
	return t
}

// Interactive reports whether stdin is a terminal.
func (t *Terminal) Interactive() bool { return t.inTTY }

// Displays reports whether stdout is a terminal.
func (t *Terminal) Displays() bool { return t.outTTY }

// Type returns the terminal's type, or "". A Windows console has one without $TERM.
func (t *Terminal) Type() string {
	if runtime.GOOS == "windows" && (t.inTTY || t.outTTY) {
		return cmp.Or(os.Getenv("TERM"), "xterm")
	}
	return os.Getenv("TERM")
}

// ShowsErrors reports whether stderr is a terminal.
func (t *Terminal) ShowsErrors() bool { return isTerminal(os.Stderr) }

// Size returns the window's size, or zeros if that is unknown.
func (t *Terminal) Size() (width, height int) {
	if !t.inTTY && !t.outTTY {
		return 0, 0
	}
	for _, f := range windowDevices() {
		if width, height, err := xterm.GetSize(descriptor(f)); err == nil {
			return width, height
		}
	}
	return 0, 0
}

// width is for layout, which needs some width even when the terminal gives none.
func (t *Terminal) width() int {
	if width, _ := t.Size(); width >= 2 {
		return width
	}
	return 80
}

// OnResize sets a function to run, on another goroutine, when Size may have changed.
func (t *Terminal) OnResize(f func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.onResize = f
}

func (t *Terminal) resized() {
	t.mu.Lock()
	f := t.onResize
	t.mu.Unlock()
	if f != nil {
		f()
	}
}

// MakeRaw puts the terminal in raw mode until Close. A background job
// leaves it alone, for as long as it is one.
func (t *Terminal) MakeRaw() error {
	if !t.inTTY {
		return nil
	}
	return t.change(func() { t.wantRaw = true })
}

// MakeCooked ends raw mode for a program that takes no keys, so that the terminal's own Ctrl-C and
// Ctrl-Z work. A read then returns whole lines. If it can be done without disturbing another
// program, the key wake ends a line too. On Windows it is the same as MakeRaw.
func (t *Terminal) MakeCooked(wake byte) error {
	if !t.inTTY || runtime.GOOS == "windows" {
		return t.MakeRaw()
	}
	if isPipe(os.Stdout) {
		wake = 0 // A pager may save the modes while ours are set, and restore them after we have gone.
	}
	return t.change(func() { t.wantRaw, t.wakeKey = false, wake })
}

func isPipe(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeSocket) != 0
}

// SetFlow sets flow control for raw mode.
func (t *Terminal) SetFlow(f Flow) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if changed := f != t.flow; changed && t.saved != nil && !background() {
		tune(f, t.lines, t.mapsNewline())
	}
	t.flow = f
}

// SetLines says whether raw mode leaves the lines to the driver. It has no effect on Windows.
func (t *Terminal) SetLines(l Lines) {
	t.mu.Lock()
	defer t.mu.Unlock()
	changed := l != t.lines
	t.lines = l
	if changed && t.saved != nil && !background() {
		tune(t.flow, l, t.mapsNewline())
	}
}

// GathersLines reports what SetLines has said last.
func (t *Terminal) GathersLines() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.lines.On
}

// Lend gives the terminal its own modes back while f runs.
func (t *Terminal) Lend(f func()) { t.lend(vt.ForTyping, f) }

func (t *Terminal) lend(how vt.Handover, f func()) {
	t.handBack(how)
	_ = t.change(func() { t.lent++ }) // a terminal that has gone shows up as end of input
	f()
	_ = t.change(func() { t.lent-- })
	t.ResumeModes()
	if how == vt.ForShell {
		t.writeModes(redrawHint)
	}
	t.resized()
}

// Close restores the terminal for good. It never waits long for output to drain.
func (t *Terminal) Close() {
	t.handBack(vt.ForExit)
	_ = t.change(func() { t.closed = true })
	t.stopSignals()
}

// change applies edit, then makes the terminal's modes match the new state.
func (t *Terminal) change(edit func()) (err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	edit()
	ours := t.lent == 0 && !t.closed
	if t.wakeKeySet != 0 && (!ours || t.wantRaw || t.wakeKey != t.wakeKeySet) {
		swapEndOfLine(t.wakeKeySet, 0)
		t.wakeKeySet = 0
	}
	switch raw := t.wantRaw && ours; {
	case t.inTTY && background():
		t.saved = nil // the shell has taken the terminal, and set its modes
		if raw && !t.polling {
			t.polling = true
			time.AfterFunc(foregroundPoll, func() { _ = t.change(func() { t.polling = false }) })
		}
	case raw && t.saved == nil:
		t.saved, err = t.enterRaw()
	case !raw && t.saved != nil:
		err = xterm.Restore(descriptor(os.Stdin), t.saved)
		t.saved = nil
		untune()
	}
	if ours && !t.wantRaw && t.wakeKey != 0 && swapEndOfLine(0, t.wakeKey) {
		t.wakeKeySet = t.wakeKey
	}
	return err
}

func (t *Terminal) enterRaw() (before *xterm.State, err error) {
	if before, err = xterm.MakeRaw(descriptor(os.Stdin)); err != nil {
		return nil, fmt.Errorf("cannot set up the terminal: %w", err)
	}
	tune(t.flow, t.lines, t.mapsNewline())
	return before, nil
}

func isTerminal(f *os.File) bool { return xterm.IsTerminal(descriptor(f)) }

// descriptor is File.Fd without its side effect of making the file blocking.
func descriptor(f *os.File) int {
	fd := -1
	if raw, err := f.SyscallConn(); err == nil {
		_ = raw.Control(func(d uintptr) { fd = int(d) }) // -1 stands for a closed file
	}
	return fd
}
