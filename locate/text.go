package locate

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gosimple/unidecode"
	"golang.org/x/text/unicode/norm"
)

// maxText is the longest location, in characters.
const maxText = 255

// Text returns s as the printable ASCII that RFC 779 asks for. It folds accents
// and typographic quotes, dashes and spaces, and spells other scripts in Latin
// letters. It refuses, by its code, a control and whatever has no spelling.
func Text(s string) (string, error) {
	if len(s) <= maxText && !strings.ContainsFunc(s, unprintable) {
		return s, nil
	}
	if !utf8.ValidString(s) {
		return "", errors.New("the text is not valid UTF-8")
	}
	var b strings.Builder
	gap := false // a syllable's spelling ends in a space, which only a further word needs
	for _, r := range s {
		if isAccent(r) && b.Len() > 0 {
			continue
		}
		plain, ok := spell(r)
		if !ok {
			return "", fmt.Errorf("%s cannot be sent: a location is printable ASCII", nameOf(r))
		}
		if gap && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			b.WriteByte(' ')
		}
		gap = len(plain) > 1 && strings.HasSuffix(plain, " ")
		if gap {
			plain = plain[:len(plain)-1]
		}
		b.WriteString(plain)
	}
	switch {
	case b.Len() > maxText:
		return "", fmt.Errorf("the text is %d characters long; the limit is %d", b.Len(), maxText)
	case b.Len() == 0:
		return "", errors.New("the text has no spelling in ASCII")
	}
	return b.String(), nil
}

func unprintable(r rune) bool { return r < ' ' || r > '~' }

// spell asks the library last, because unpacking its table takes milliseconds.
func spell(r rune) (plain string, ok bool) {
	const nonJoiner, joiner, lastInTable = 0x200C, 0x200D, 0xFFFF
	switch folded := fold(r); {
	case !unprintable(folded):
		return string(folded), true
	case r == nonJoiner, r == joiner:
		return "", true
	case !unicode.IsGraphic(r):
		return "", false
	}
	for _, form := range []string{string(r), norm.NFKC.String(string(r))} {
		plain = unidecode.Unidecode(form)
		if plain != "" && !strings.Contains(plain, "[?]") {
			return plain, !strings.ContainsFunc(plain, unprintable)
		}
	}
	// Some letters are silent, and so are marks.
	return "", unicode.IsMark(r) || plain == "" && unicode.IsLetter(r) && r <= lastInTable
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
	return fmt.Sprintf("%q (%U)", r, r)
}
