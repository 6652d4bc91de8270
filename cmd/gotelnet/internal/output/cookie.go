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
	next      int    // the place in the cookie's text that the output has reached, or 0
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
	var offsets []int // in p, of the end of recent
	var visible [8]byte
	for i, b := range p {
		if len(m.sequences.Append(visible[:0], p[i:i+1])) == 0 || !isLetterOrDigit(b) {
			if b == '\n' && m.next == len(c.text) {
				m.next = 0
			}
			continue
		}
		if m.next > 0 && b == c.text[m.next-1] && (m.next == len(c.text) || b != c.text[m.next]) {
			m.mask(i, m.next-1) // At the margin, a shell writes a character twice.
			continue
		}
		m.recent = append(m.recent[max(len(m.recent)+1-cookieRun, 0):], b)
		offsets = append(offsets[max(len(offsets)+1-cookieRun, 0):], i)
		if m.next > 0 && m.next < len(c.text) && b == c.text[m.next] {
			m.mask(i, m.next)
			m.next++
			continue
		}
		m.next = 0
		if at := bytes.Index([]byte(c.text), m.recent); at >= 0 && len(m.recent) == cookieRun {
			m.next = at + cookieRun
			for k, offset := range offsets {
				m.mask(offset, m.next-len(offsets)+k)
			}
		}
	}
	_, err := m.To.Write(m.masked)
	return len(p), err
}

// mask hides a byte of the output, if its place in the cookie's text is within the secret.
func (m *CookieMask) mask(offset, place int) {
	if place >= m.following.secretAt {
		m.masked[offset] = '*'
	}
}

// End forgets the cookie, which was for that connection only.
func (m *CookieMask) End() {
	m.wanted.Store(nil)
	m.To.End()
}
