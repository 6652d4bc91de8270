package client

import (
	"errors"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

// Encoding returns the usual name of the character set in use, or "" if bytes
// pass untouched because none was chosen.
func (s *Session) Encoding() string {
	if set := s.view.Load().encoding; set != nil {
		return set.name()
	}
	return ""
}

// encodingChoice follows whichever of the user and the server chose last.
type encodingChoice struct {
	users, servers string
	set            *characterSet
}

func (c *encodingChoice) update(users, servers string) *characterSet {
	switch {
	case users != c.users:
		c.set = findCharacterSet(users)
	case servers != c.servers:
		c.set = findCharacterSet(servers)
	}
	c.users, c.servers = users, servers
	return c.set
}

// converter converts one direction of a stream, whose pieces may end inside a
// character. What it returns is valid until its next call.
type converter struct {
	set       *characterSet
	t         transform.Transformer
	held, out []byte
}

func (c *converter) decode(set *characterSet, p []byte) []byte {
	if set == nil || set.codec == nil {
		return p
	}
	if set != c.set {
		*c = converter{set: set, t: set.codec.NewDecoder()}
	}
	return c.convert(p, false)
}

func (c *converter) encode(set *characterSet, p []byte) []byte {
	if set == nil || set.codec == nil {
		return p
	}
	if set != c.set {
		*c = converter{set: set, t: set.codec.NewEncoder()}
	}
	return c.convert(p, false)
}

// flush gives up on a character that was never finished.
func (c *converter) flush() []byte {
	if len(c.held) == 0 {
		return nil
	}
	return c.convert(nil, true)
}

func (c *converter) convert(src []byte, atEnd bool) []byte {
	if len(c.held) > 0 {
		c.held = append(c.held, src...)
		src = c.held
	}
	out := c.out[:0]
	for len(src) > 0 {
		out = slices.Grow(out, len(src)+utf8.UTFMax)
		made, used, err := c.t.Transform(out[len(out):cap(out)], src, atEnd)
		out, src = out[:len(out)+made], src[used:]
		if errors.Is(err, transform.ErrShortSrc) {
			break
		}
		if err != nil && !errors.Is(err, transform.ErrShortDst) { // the set lacks this character
			_, size := utf8.DecodeRune(src)
			out, src = append(out, '?'), src[size:]
		}
	}
	c.held, c.out = append(c.held[:0], src...), out
	return out
}

// asciiOnly sends nothing but ASCII, and shows what it receives as it comes.
type asciiOnly struct{ encoding.Encoding }

func (asciiOnly) NewEncoder() *encoding.Encoder {
	return &encoding.Encoder{Transformer: runes.Map(func(r rune) rune {
		if r >= utf8.RuneSelf {
			return '?'
		}
		return r
	})}
}
