package session

import (
	"cmp"
	"errors"
	"fmt"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// usualWidth is what a server assumes if it has not been told the window's size.
const usualWidth = 80

// This size keeps a device from cutting, wrapping or paging output. Many take no width over 511,
// and that itself holds the byte 255, which BusyBox telnetd misreads.
const wideWidth, tallHeight = 510, 9999

// SetWide makes the reported window wide and tall, unless the user has fixed its size.
func (m *Manager) SetWide(on bool) {
	m.wide = on
	m.applyWindow()
	m.Resized()
}

// window is the part of the settings that other goroutines need for sizes and layout.
type window struct {
	fixed            [2]int // from --size
	bbs, crmod, wide bool
}

func (m *Manager) applyWindow() {
	s := m.config.Settings
	w := &window{fixed: settings.Size.In(s), bbs: settings.ANSIBBS.In(s), crmod: settings.CRMod.In(s), wide: m.wide}
	m.window.Store(w)
	bbsWidth := 0
	if w.bbs {
		bbsWidth, _ = m.Size()
	}
	m.config.Screen.SetBBSWidth(bbsWidth)
}

// Size returns the window size to report to the server. Any goroutine may call it.
func (m *Manager) Size() (width, height int) {
	w := m.window.Load()
	if w.fixed != [2]int{} {
		return w.fixed[0], w.fixed[1]
	}
	if w.wide {
		return wideWidth, tallHeight
	}
	width, height = m.config.Terminal.Size()
	if w.bbs {
		return usualWidth, cmp.Or(height, 25)
	}
	return width, height
}

// Resized tells the server the window's size, if that has changed.
func (m *Manager) Resized() {
	if c := m.Connection(); c != nil {
		c.Negotiate(func(e *negotiation.Engine) {
			p := e.Profile()
			p.Width, p.Height = m.Size()
			e.SetProfile(p)
		})
	}
}

// Layout returns the screen that the server believes in. Any goroutine may call it.
func (m *Manager) Layout() term.Layout {
	w, width := m.window.Load(), 0
	if c := m.Connection(); c != nil {
		width = cmp.Or(c.Mode().Width, int(c.typedWidth.Load()))
	}
	return term.Layout{Width: cmp.Or(width, usualWidth), CREndsLine: w.crmod}
}

// TypeSize types the command that tells a shell the window's size. A serial line carries no NAWS.
func (m *Manager) TypeSize(c *Connection) error {
	width, height := m.Size()
	if width == 0 || height == 0 {
		return errors.New("the window's size is unknown; give it with --size")
	}
	c.typedWidth.Store(int32(width))
	return c.Send(fmt.Appendf(nil, "stty rows %d cols %d", height, width), true)
}
