package words

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Escapes says what Expand does with a backslash.
type Escapes uint8

// The values of Escapes.
const (
	KeepEscapes Escapes = iota // for paths and regular expressions
	CEscapes
)

// Expand replaces each ${NAME} with quote applied to that environment variable,
// which must be set. A value is never looked into again. \${ is a plain ${.
func Expand(s string, escapes Escapes, quote func(string) string) (string, error) {
	pieces, err := ExpandPieces(s, escapes, quote)
	var b strings.Builder
	for _, piece := range pieces {
		b.WriteString(piece.Text)
	}
	return b.String(), err
}

// Piece is a run of text, or of bytes that were given by number and so belong to no character set.
type Piece struct {
	Text  string
	Bytes bool
}

// ExpandPieces is Expand with text and bytes kept apart.
func ExpandPieces(s string, escapes Escapes, quote func(string) string) (pieces []Piece, err error) {
	var b strings.Builder
	inBytes := false
	for s != "" {
		var piece string
		isByte := false
		switch {
		case strings.HasPrefix(s, `\${`):
			piece, s = quote("${"), s[3:]
		case strings.HasPrefix(s, "${"):
			piece, s, err = variable(s[2:])
			piece = quote(piece)
		case s[0] == '\\' && escapes == CEscapes:
			piece, s, err = unescape(s)
			isByte = !utf8.ValidString(piece)
		case strings.HasPrefix(s, `\\`):
			piece, s = s[:2], s[2:]
		default:
			piece, s = s[:1], s[1:]
		}
		if err != nil {
			return nil, err
		}
		if isByte != inBytes {
			pieces, inBytes = append(pieces, Piece{b.String(), inBytes}), isByte
			b.Reset()
		}
		b.WriteString(piece)
	}
	return append(pieces, Piece{b.String(), inBytes}), nil
}

// AsIs is the quote function for text that needs no quoting.
func AsIs(s string) string { return s }

func variable(s string) (value, rest string, err error) {
	name, rest, closed := strings.Cut(s, "}")
	if !closed || name == "" {
		return "", "", fmt.Errorf(`"${%s" needs a name and a closing brace; write \${ for the plain text`, s)
	}
	value, set := os.LookupEnv(name)
	if !set {
		return "", "", fmt.Errorf("the environment variable %s is not set", name)
	}
	return value, rest, nil
}

func unescape(s string) (value, rest string, err error) {
	if len(s) > 1 {
		if i := strings.IndexByte(`e"'$? `, s[1]); i >= 0 {
			return "\x1b\"'$? "[i : i+1], s[2:], nil
		}
	}
	// C takes one to three octal digits; strconv wants all three.
	if n := min(len(s[1:])-len(strings.TrimLeft(s[1:], "01234567")), 3); n > 0 {
		if code, err := strconv.ParseUint(s[1:1+n], 8, 8); err == nil {
			return string([]byte{byte(code)}), s[1+n:], nil
		}
	}
	r, multibyte, rest, err := strconv.UnquoteChar(s, 0)
	switch {
	case err != nil:
		return "", "", fmt.Errorf(`%.2s is not a C escape; write \\ for a backslash`, s)
	case multibyte:
		return string(r), rest, nil
	}
	return string([]byte{byte(r)}), rest, nil
}

// WithVariables returns the line with ${NAME} expanded. The words have been
// split already, so a value can never become another word or a quote.
func (l Line) WithVariables() (Line, error) {
	expanded := Line{Err: l.Err}
	for i, w := range l.Words {
		end := len(l.text)
		if i+1 < len(l.Words) {
			end = l.Words[i+1].start
		}
		written, err := Expand(l.text[w.start:end], KeepEscapes, AsIs)
		if err != nil {
			return l, err
		}
		if w.Text, err = Expand(w.Text, KeepEscapes, AsIs); err != nil {
			return l, err
		}
		w.start = len(expanded.text)
		expanded.Words, expanded.text = append(expanded.Words, w), expanded.text+written
	}
	return expanded, nil
}
