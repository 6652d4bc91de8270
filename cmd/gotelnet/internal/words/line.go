// Package words is the syntax that the prompt, config files and scripts share:
// splitting and quoting, escapes, and abbreviated names.
package words

import (
	"fmt"
	"runtime"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Word is one word of a Line.
type Word struct {
	Text  string // with quotes and their escapes taken out
	Raw   string // as written, less the quotes around it
	start int
}

// Line is a command, or what remains of it.
type Line struct {
	Words []Word
	text  string
	// Err is set if a quote is never closed. It matters only to commands that
	// take words, not to those that take the rest of the line as it stands.
	Err error
}

// Split cuts text at white space. A quote opens only at the start of a word,
// so that "Bob's desk" needs none. A backslash protects a quote, a space or
// another backslash, and is otherwise itself, as in "^\" and "C:\logs".
func Split(text string) Line {
	line := Line{text: strings.TrimRightFunc(text, unicode.IsSpace)}
	for rest := line.text; ; {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		if rest == "" {
			return line
		}
		word, n, err := scanWord(rest)
		word.start = len(line.text) - len(rest)
		line.Words, rest = append(line.Words, word), rest[n:]
		if err != nil {
			line.Err = err
		}
	}
}

func closingQuote(opening rune) rune {
	switch opening {
	case '"', '\'':
		return opening
	case '“':
		return '”'
	}
	return 0
}

func scanWord(s string) (w Word, n int, err error) {
	opening, size := utf8.DecodeRuneInString(s)
	closing := closingQuote(opening)
	if closing != 0 {
		n = size
	}
	var text strings.Builder
	for start := n; ; n += size {
		var r rune
		r, size = utf8.DecodeRuneInString(s[n:])
		switch {
		case size == 0 && closing != 0:
			return Word{Text: text.String(), Raw: s[start:]}, n, fmt.Errorf("the quote %c is never closed", opening)
		case size == 0, closing == 0 && unicode.IsSpace(r):
			return Word{Text: text.String(), Raw: s[start:n]}, n, nil
		case closing != 0 && r == closing:
			return Word{Text: text.String(), Raw: s[start:n]}, n + size, nil
		case n == start && runtime.GOOS == "windows" && isShare(s[n:]):
			size = 2
		case r == '\\' && n+1 < len(s) && strings.IndexByte(`"'\ `, s[n+1]) >= 0 && s[n+1:] != string(closing):
			n++
		}
		text.WriteString(s[n : n+size])
	}
}

// isShare reports whether s begins like \\server\share, where both backslashes are meant.
func isShare(s string) bool {
	rest, found := strings.CutPrefix(s, `\\`)
	return found && strings.IndexAny(rest+" ", `\"' `) > 0
}

// Len returns the number of words.
func (l Line) Len() int { return len(l.Words) }

// Word returns the text of word i, or "" past the end.
func (l Line) Word(i int) string {
	if i >= len(l.Words) {
		return ""
	}
	return l.Words[i].Text
}

// Texts returns the text of each word.
func (l Line) Texts() []string {
	texts := make([]string, len(l.Words))
	for i, w := range l.Words {
		texts[i] = w.Text
	}
	return texts
}

// From returns the line less its first i words.
func (l Line) From(i int) Line {
	l.Words = l.Words[min(i, len(l.Words)):]
	return l
}

// Verbatim returns the line just as it was written.
func (l Line) Verbatim() string {
	if len(l.Words) == 0 {
		return ""
	}
	return l.text[l.Words[0].start:]
}

// Value returns the line as one value: a lone word without its quotes, and
// several just as they were written.
func (l Line) Value() (Word, error) {
	if len(l.Words) == 1 {
		return l.Words[0], l.Err
	}
	return Word{Text: l.Verbatim(), Raw: l.Verbatim()}, nil
}

// Uncommented returns the line up to the first word, after the first skip, that begins with #.
func (l Line) Uncommented(skip int) Line {
	for i := skip; i < len(l.Words); i++ {
		if start := l.Words[i].start; l.text[start] == '#' {
			return Line{Words: l.Words[:i], text: strings.TrimRightFunc(l.text[:start], unicode.IsSpace)}
		}
	}
	return l
}

// WithoutComment returns a line of one quoted word less the comment that follows it. In any other line, a #
// may be part of the text.
func (l Line) WithoutComment() Line {
	if short := l.Uncommented(1); l.Len() > 1 && short.Len() == 1 && short.Quoted() {
		return short
	}
	return l
}

// Quoted reports whether the first word is in quotes.
func (l Line) Quoted() bool {
	opening, _ := utf8.DecodeRuneInString(l.Verbatim())
	return closingQuote(opening) != 0
}
