package session

import (
	"cmp"
	"sync/atomic"

	"gotelnet/term"
)

// Link is what the takers of the server's data may know: the open connection, and the window that it has been
// told of. It is made before them, and the Manager that feeds them after. Any goroutine may use it.
type Link struct {
	terminal *term.Terminal
	current  atomic.Pointer[Connection]
	window   atomic.Pointer[window]
}

// NewLink returns a Link with no connection.
func NewLink(t *term.Terminal) *Link {
	l := &Link{terminal: t}
	l.window.Store(new(window))
	return l
}

// Connection returns the open connection, or nil.
func (l *Link) Connection() *Connection { return l.current.Load() }

// Size returns the window size to report to the server.
func (l *Link) Size() (width, height int) {
	w := l.window.Load()
	if w.fixed != [2]int{} {
		return w.fixed[0], w.fixed[1]
	}
	if w.wide {
		return wideWidth, tallHeight
	}
	width, height = l.terminal.Size()
	if w.bbs {
		return usualWidth, cmp.Or(height, 25)
	}
	return width, height
}

// Layout returns the screen that the server believes in.
func (l *Link) Layout() term.Layout {
	w, width := l.window.Load(), 0
	if c := l.Connection(); c != nil {
		width = cmp.Or(c.Mode().Width, int(c.typedWidth.Load()))
	}
	return term.Layout{Width: cmp.Or(width, usualWidth), CREndsLine: w.crmod}
}
