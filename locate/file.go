package locate

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"gotelnet/locate/textfile"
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
// err says that r has failed, or holds no text.
func ReadPlaces(r io.Reader, name string) (places Places, badLines []error, err error) {
	const mostDescribed = 10
	lines, err := textfile.Lines(r)
	if err != nil {
		return nil, nil, err
	}
	bad := 0
	for number, line := range lines {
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
