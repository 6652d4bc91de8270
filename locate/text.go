package locate

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/runenames"
)

// maxText is the longest location, in characters.
const maxText = 255

// Text returns s as the printable ASCII that RFC 779 asks for. It folds accents
// and typographic quotes, dashes and spaces, and refuses anything else by name.
func Text(s string) (string, error) {
	if !utf8.ValidString(s) {
		return "", errors.New("the text is not valid UTF-8")
	}
	var b strings.Builder
	for _, r := range s {
		if isAccent(r) && b.Len() > 0 {
			continue
		}
		plain := fold(r)
		if plain < ' ' || plain > '~' {
			return "", fmt.Errorf("%s cannot be sent: a location is printable ASCII", nameOf(r))
		}
		b.WriteRune(plain)
	}
	if b.Len() > maxText {
		return "", fmt.Errorf("the text is %d characters long; the limit is %d", b.Len(), maxText)
	}
	return b.String(), nil
}

func isAccent(r rune) bool { return r >= 0x300 && r <= 0x36F }

func fold(r rune) rune {
	if r < utf8.RuneSelf {
		return r
	}
	// Unicode does not decompose letters whose accent is a stroke.
	if i := strings.Index("øØłŁđĐħĦı", string(r)); i >= 0 {
		return rune("oOlLdDhHi"[i/2])
	}
	switch {
	case strings.ContainsRune("‘’‚‛′‹›", r):
		return '\''
	case strings.ContainsRune("“”„‟″«»", r):
		return '"'
	case strings.ContainsRune("‐‑‒–—―−", r):
		return '-'
	case unicode.Is(unicode.Zs, r):
		return ' '
	case unicode.IsLetter(r):
		r, _ = utf8.DecodeRuneInString(norm.NFD.String(string(r)))
	}
	return r
}

func nameOf(r rune) string {
	if unicode.IsControl(r) {
		return fmt.Sprintf("%q (%U, a control character)", r, r)
	}
	return fmt.Sprintf("%q (%s)", r, strings.TrimSpace(fmt.Sprintf("%U %s", r, runenames.Name(r))))
}
