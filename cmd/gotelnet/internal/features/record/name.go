package record

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// Names makes the names of the log and the recording from patterns, for one destination. A pattern always
// gives the same name, so a connection that is made again keeps its files.
type Names struct {
	Host string
	Port uint16

	made map[string]string // by pattern
}

// timeLayouts are the letters of strftime that a pattern may use.
var timeLayouts = map[byte]string{
	'Y': "2006", 'y': "06", 'm': "01", 'b': "Jan", 'd': "02", 'j': "002", 'a': "Mon", 'F': "2006-01-02",
	'H': "15", 'M': "04", 'S': "05", 'T': "15:04:05", 'z': "-0700",
}

// Of returns the file for a pattern, and makes its folder if the name varies. n is nil while
// there is no destination. A name that depends on one is then "".
func (n *Names) Of(pattern string) string {
	if !strings.Contains(pattern, "%") {
		return pattern
	}
	if n == nil {
		if name, varies := new(Names).expand(pattern, time.Now()); !varies {
			return name
		}
		return ""
	}
	if name, ok := n.made[pattern]; ok {
		return name
	}
	name, varies := n.expand(pattern, time.Now())
	if varies {
		_ = os.MkdirAll(filepath.Dir(name), 0o700) // Opening the file reports any failure.
	}
	if n.made == nil {
		n.made = map[string]string{}
	}
	n.made[pattern] = name
	return name
}

// expand replaces each letter that it knows, and leaves any other % as it is.
func (n *Names) expand(pattern string, now time.Time) (name string, varies bool) {
	var b strings.Builder
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(pattern, home) {
		b.WriteString(home) // It may stand for ~, and so is not the user's text.
		pattern = pattern[len(home):]
	}
	for {
		before, after, found := strings.Cut(pattern, "%")
		if b.WriteString(before); !found {
			return b.String(), varies
		}
		text, known := "%", after != ""
		if known {
			text, known = n.field(after[0], now)
		}
		if pattern = after; known {
			pattern, varies = after[1:], varies || after[0] != '%'
		}
		b.WriteString(text)
	}
}

func (n *Names) field(letter byte, now time.Time) (text string, known bool) {
	switch layout, isTime := timeLayouts[letter]; {
	case isTime:
		return now.Format(layout), true
	case letter == 's':
		return strconv.FormatInt(now.Unix(), 10), true
	case letter == 'h':
		return onePart(n.Host), true
	case letter == 'p':
		return strconv.Itoa(int(n.Port)), true
	}
	return "%", letter == '%'
}

// onePart makes a host's name safe as one part of a path.
func onePart(host string) string {
	if strings.Trim(host, ".") == "" {
		return strings.Repeat("_", len(host))
	}
	return strings.Map(func(r rune) rune {
		if r == '/' || r == '\\' || r == ':' && filepath.Separator == '\\' {
			return '_'
		}
		return r
	}, host)
}
