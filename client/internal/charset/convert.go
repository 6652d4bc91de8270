package charset

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// Converter converts one direction of a stream, whose pieces may end inside a character. What
// it returns is valid until its next call. The zero value is ready.
type Converter struct {
	set       *Set
	t         transform.Transformer
	held, out []byte
	fixes     map[rune]string // see corrections
	table     *[256]spelling
	shown     []byte
	inside    bool // a sequence has broken into a character
	encoding  bool
	replaced  bool // a character had to be replaced
}

// Decode converts p from set to UTF-8. A nil set leaves p as it is.
func (c *Converter) Decode(set *Set, p []byte) []byte {
	if set == nil || set.codec == nil {
		return p
	}
	if set != c.set {
		*c = Converter{set: set, t: set.codec.NewDecoder(), fixes: corrections(set).shows}
		c.makeTable()
	}
	if c.table != nil {
		return c.lookUp(p)
	}
	shown := c.shown[:0]
	for len(p) > 0 {
		n, asIs := c.nextRun(p)
		if asIs {
			shown = append(shown, p[:n]...)
		} else {
			shown = append(shown, c.convert(p[:n], false)...)
		}
		p = p[n:]
	}
	c.shown = shown
	for wrong, right := range c.fixes {
		if bytes.ContainsRune(shown, wrong) {
			shown = bytes.ReplaceAll(shown, []byte(string(wrong)), []byte(right))
		}
	}
	return shown
}

// nextRun returns the length of the next piece of p, and whether to pass it on unconverted.
// That is so for ASCII, and for an escape sequence between the bytes of a character. A BBS
// sends one to give the character's halves different colours.
func (c *Converter) nextRun(p []byte) (n int, asIs bool) {
	const esc = 0x1B
	if p[0] == esc && len(c.held) > 0 {
		c.inside = true
	}
	if !c.inside {
		// ASCII between characters needs no converting. A byte below '0' is never part of one.
		ascii := len(c.held) == 0 && p[0] < utf8.RuneSelf
		for n = 1; n < len(p) && (ascii && p[n] < utf8.RuneSelf || !ascii && p[n] >= '0'); {
			n++
		}
		return n, ascii
	}
	c.inside = p[0] == esc || p[0] == '[' || p[0] >= ' ' && p[0] < '@'
	return 1, true
}

// makeTable prepares a set of one byte a character for lookUp.
func (c *Converter) makeTable() {
	codes, ok := c.set.codec.(*charmap.Charmap)
	if !ok {
		return
	}
	c.table = new([256]spelling)
	for b := range c.table {
		r := codes.DecodeByte(byte(b))
		entry := &c.table[b]
		entry.length = uint32(copy(entry.text[:], cmp.Or(c.fixes[r], string(r))))
	}
}

// spelling is a character in UTF-8. Its fixed size lets lookUp copy it without a branch.
type spelling struct {
	text   [utf8.UTFMax]byte
	length uint32
}

func (c *Converter) lookUp(p []byte) []byte {
	c.out = slices.Grow(c.out[:0], len(p)*utf8.UTFMax)
	out, table, n := c.out[:cap(c.out)], c.table, 0
	for _, b := range p {
		*(*[utf8.UTFMax]byte)(out[n : n+utf8.UTFMax]) = table[b].text
		n += int(table[b].length)
	}
	return out[:n]
}

// Encode converts p from UTF-8 to set. A character that set lacks becomes a question mark.
func (c *Converter) Encode(set *Set, p []byte) []byte {
	if set == nil || set.codec == nil {
		return p
	}
	if set != c.set {
		*c = Converter{set: set, t: set.codec.NewEncoder(), fixes: corrections(set).sends, encoding: true}
	}
	return c.convert(p, false)
}

// Flush returns the bytes of a character that was never finished.
func (c *Converter) Flush() []byte {
	if len(c.held) == 0 {
		return nil
	}
	return c.convert(nil, true)
}

func (c *Converter) convert(src []byte, atEnd bool) []byte {
	if len(c.held) > 0 {
		c.held = append(c.held, src...)
		src = c.held
	}
	out := c.out[:0]
	for len(src) > 0 {
		out = slices.Grow(out, len(src)+utf8.UTFMax)
		piece := src
		if c.encoding && c.fixes != nil {
			r, size := utf8.DecodeRune(src)
			if code, ok := c.fixes[r]; ok {
				out, src = append(out, code...), src[size:]
				continue
			}
			if r != utf8.RuneError {
				piece = src[:size]
			}
		}
		made, used, err := c.t.Transform(out[len(out):cap(out)], piece, atEnd)
		out, src = out[:len(out)+made], src[used:]
		if errors.Is(err, transform.ErrShortSrc) {
			break
		}
		if err != nil && !errors.Is(err, transform.ErrShortDst) {
			_, size := utf8.DecodeRune(src)
			code := src[0] // a byte that is not text is left as it is
			if size > 1 {
				code, c.replaced = '?', true
			}
			out, src = append(out, code), src[size:]
		}
	}
	c.held, c.out = append(c.held[:0], src...), out
	return out
}

// asciiOnly sends nothing but ASCII, and shows what it receives as it comes.
type asciiOnly struct{ encoding.Encoding }

func (asciiOnly) NewEncoder() *encoding.Encoder {
	return &encoding.Encoder{Transformer: asciiEncoder{}}
}

type asciiEncoder struct{ transform.NopResetter }

func (asciiEncoder) Transform(dst, src []byte, atEnd bool) (made, used int, err error) {
	n := slices.IndexFunc(src, func(b byte) bool { return b >= utf8.RuneSelf })
	switch {
	case n < 0:
		n = len(src)
	case atEnd || utf8.FullRune(src[n:]):
		err = errors.ErrUnsupported
	default:
		err = transform.ErrShortSrc
	}
	copy(dst, src[:n]) // the Converter has made room
	return n, n, err
}

// Replaced reports whether Encode has met a character that the set lacks.
func (c *Converter) Replaced() bool { return c.replaced }
