package term

import (
	"os"
	"time"

	"gotelnet/term/internal/vt"
)

// observe tracks the modes that the server's data switches on. It does so for a pipe too if
// stdin is a terminal, because the data may reach that terminal through tee.
func (t *Terminal) observe(p []byte, newlines Newlines) {
	if !t.outTTY && !t.inTTY {
		return
	}
	t.gapsMu.Lock()
	t.gaps.Observe(p)
	fullScreen := t.gaps.modes.FullScreen() && newlines == KeepNewlines
	t.gapsMu.Unlock()
	if !t.outTTY {
		t.setFullScreen(fullScreen)
	}
}

// SuspendModes switches off what the server has switched on and would hinder typing here.
func (t *Terminal) SuspendModes() { t.handBack(vt.ForTyping) }

// ResumeModes undoes SuspendModes.
func (t *Terminal) ResumeModes() { t.writeModes((*vt.Modes).Redo) }

func (t *Terminal) handBack(how vt.Handover) {
	t.writeModes(func(m *vt.Modes) []byte {
		t.gaps.forgetPartialCharacter()
		return m.Undo(how)
	})
	t.setFullScreen(false)
}

func (t *Terminal) writeModes(change func(*vt.Modes) []byte) {
	t.gapsMu.Lock()
	out := change(&t.gaps.modes)
	t.gapsMu.Unlock()
	if len(out) == 0 || !t.outTTY {
		return
	}
	written := make(chan struct{})
	go func() {
		defer close(written)
		_, _ = os.Stdout.Write(out) // a terminal that has gone needs no restoring
	}()
	select {
	case <-written:
	case <-time.After(restoreWait):
	}
}

// setFullScreen stops the driver adding CR to LF. In "gotelnet | tee" it has to
// do that for other programs' lines, but a full-screen program moves down with LF.
func (t *Terminal) setFullScreen(on bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	changed := on != t.fullScreen
	t.fullScreen = on
	if changed && t.saved != nil && !background() {
		tune(t.flow, t.lines, t.mapsNewline())
	}
}

func (t *Terminal) mapsNewline() bool { return !t.outTTY && !t.fullScreen || t.lines.On }

// needsCR reports whether a bare LF would leave the cursor in its column.
func (t *Terminal) needsCR() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.saved != nil && !t.mapsNewline()
}

// redrawHint is for the alternate screen, which comes back blank after a suspension. Only the far
// program can draw it again.
func redrawHint(m *vt.Modes) []byte {
	if !m.OnAlternateScreen() {
		return nil
	}
	return []byte("\x1b[H[gotelnet: press Ctrl-L to have the screen drawn again]")
}
