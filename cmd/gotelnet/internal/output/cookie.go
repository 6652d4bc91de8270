package output

import (
	"bytes"
	"strings"
	"sync/atomic"

	"gotelnet/term"
)

// cookieRun is how many letters and digits in a row show that text is the cookie's, and not like it by chance.
const cookieRun = 8

// CookieMask is a Sink that shows a * for each digit of the X relay's cookie, wherever the server repeats it.
// It holds nothing back. A shell may wrap, colour and redraw the line, so only letters and digits are compared.
type CookieMask struct {
	To Sink

	wanted atomic.Pointer[cookie]

	following *cookie
	sequences term.Stripper
	recent    []byte // the last letters and digits
	offsets   []int  // of those among them that are in this write
	next      int    // the index in the cookie's text that the output has reached, or 0
	masked    []byte
}

// cookie is the text to look for: the letters and digits of the label that precedes the secret, then the secret.
type cookie struct {
	text     string
	secretAt int
}

// Hide masks a secret from now on. The label comes just before it in the command that the user has typed,
// so that even the first digit is known for what it is. Any goroutine may call it.
func (m *CookieMask) Hide(label, secret string) {
	label = strings.Map(func(r rune) rune {
		if !isLetterOrDigit(byte(r)) {
			return -1
		}
		return r
	}, label)
	m.wanted.Store(&cookie{text: label + secret, secretAt: len(label)})
}

func isLetterOrDigit(b byte) bool { return b >= '0' && b <= '9' || b|0x20 >= 'a' && b|0x20 <= 'z' }

func (m *CookieMask) Write(p []byte) (int, error) {
	c := m.wanted.Load()
	if c == nil {
		return m.To.Write(p)
	}
	if c != m.following {
		m.following, m.recent, m.next = c, nil, 0
	}
	m.masked = append(m.masked[:0], p...)
	m.offsets = m.offsets[:0]
	var visible [8]byte
	for i, b := range p {
		if len(m.sequences.Append(visible[:0], p[i:i+1])) > 0 && isLetterOrDigit(b) {
			m.follow(i, b)
		} else if b == '\n' && m.next == len(c.text) {
			m.next = 0
		}
	}
	_, err := m.To.Write(m.masked)
	return len(p), err
}

// follow takes the letter or digit at an offset of the output, and masks what it shows to be the secret's.
func (m *CookieMask) follow(offset int, b byte) {
	text := m.following.text
	continues := m.next > 0 && m.next < len(text) && b == text[m.next]
	if m.next > 0 && b == text[m.next-1] && !continues {
		m.mask(offset, m.next-1) // At the margin, a shell writes a character twice.
		return
	}
	m.recent = append(m.recent[max(len(m.recent)+1-cookieRun, 0):], b)
	m.offsets = append(m.offsets[max(len(m.offsets)+1-cookieRun, 0):], offset)
	if continues {
		m.mask(offset, m.next)
		m.next++
		return
	}
	m.next = 0
	if at := bytes.Index([]byte(text), m.recent); at >= 0 && len(m.recent) == cookieRun {
		m.next = at + cookieRun
		for k, offset := range m.offsets {
			m.mask(offset, m.next-len(m.offsets)+k)
		}
	}
}

// mask hides a byte of the output, if its index in the cookie's text is within the secret.
func (m *CookieMask) mask(offset, index int) {
	if index >= m.following.secretAt {
		m.masked[offset] = '*'
	}
}

// End forgets the cookie, which was for that connection only.
func (m *CookieMask) End() {
	m.wanted.Store(nil)
	m.To.End()
}
