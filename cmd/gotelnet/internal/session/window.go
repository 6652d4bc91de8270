package session

import (
	"errors"
	"fmt"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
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

// TypeSize types the command that tells a shell the window's size. A serial line carries no NAWS.
func (m *Manager) TypeSize(c *Connection) error {
	width, height := m.Size()
	if width == 0 || height == 0 {
		return errors.New("the window's size is unknown; give it with --size")
	}
	c.typedWidth.Store(int32(width))
	return c.Send(fmt.Appendf(nil, "stty rows %d cols %d", height, width), true)
}
