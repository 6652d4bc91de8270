package locate

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ReadPlaces reads a places file. Each line is blank, a comment that begins with #, or an entry:
//
//	192.0.2.0/24           Wean Hall
//	192.0.2.7 line 3       Wean 3204, x7669
//
// The file may have any line ends, and be in UTF-8, in Latin-1, or in UTF-16 with a byte order mark. name
// stands for it in errors and in each [Place.Source].
//
// A line that cannot be understood is left out. badLines describes the first ten, and counts the rest.
// err is the failure of r.
func ReadPlaces(r io.Reader, name string) (places Places, badLines []error, err error) {
	const mostDescribed = 10
	var text strings.Builder
	if _, err := io.Copy(&text, transform.NewReader(r, unicode.BOMOverride(transform.Nop))); err != nil {
		return places, nil, err
	}
	plain := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00A0", " ").Replace(text.String())
	number, bad := 0, 0
	for line := range strings.Lines(plain) {
		number++
		if !utf8.ValidString(line) {
			line, _ = charmap.Windows1252.NewDecoder().String(line) // Every byte has a meaning.
		}
		if cmp.Or(strings.TrimSpace(line), "#")[0] == '#' {
			continue
		}
		source := name + ":" + strconv.Itoa(number)
		if err := places.Add(line, source); err != nil {
			if bad++; bad <= mostDescribed {
				badLines = append(badLines, fmt.Errorf("%s: %w", source, err))
			}
		}
	}
	if bad > mostDescribed {
		badLines = append(badLines, fmt.Errorf("%s: %d more lines are bad", name, bad-mostDescribed))
	}
	return places, badLines, nil
}
