package device

import (
	"regexp"
	"strings"
	"unicode"
)

const keyName = `\b(space(bar)?|enter|return|cr|(any|other|a) key)\b`

var (
	dashedPager = newShape(`<?-{2,} ?[(\[]?more\b`, `^\W*[^\w\s] *(more|next)( \d+%)? *[^\w\s]\W*$`, `^\s*more(\.{2,}|\W*y\W+n)\W*$`)
	pagerWords  = newShape(`\bmore\b`, `\bnext (page|screen)`, `\bpage down\b`)
	continues   = newShape(`\b(continue|go on)\b`)
	namesKey    = newShape(keyName)
	pressWord   = newShape(`\W*\b(press|hit|type|strike)\b`)
	pagerHint   = newShape(`\bspace`, `\bq\b.*\b(quit|stop)`, `\bquit\b`)
	namesSpace  = newShape(`space|(any|other) key`)
	namesEnter  = newShape(`\b(enter|return|cr)\b`)
	endOfFile   = newShape(`^(\S+ |lines [\d/-]+ )?\(END\)\s*$`)
	lessPrompt  = newShape(`^:$`, `^lines \d+-\d+\S*( \d+%)? ?$`)
	cutShort    = newShape(`[a-z,_]$`, `\([^)]*$`)
)

// pager is a pause in output, and the keys that end it.
type pager struct {
	start int // Text before this offset in the line is output.
	keys  move
}

// pagerContext is what tells a pager from a question that is worded like one.
type pagerContext struct {
	own      *regexp.Regexp // from --pager
	readOnly bool           // The command only shows something.
	lines    int            // how many the reply has so far
	recent   string         // its last few lines
	inLess   bool           // The line is highlighted, by a program that has taken over the keypad.
}

// findPager reports whether a line at which the device is waiting is a pager.
func findPager(line string, c pagerContext) (p pager, found bool) {
	const page = 10 // No screen has fewer lines.
	var at []int
	if c.own != nil {
		at = c.own.FindStringIndex(line)
	}
	switch {
	case isBlank(line):
		return p, false
	case at != nil:
	case endOfFile.in(line):
		return pager{keys: move{keys: "q"}}, true
	case makersPager.in(line), makersPagerAbove.in(line), lessPrompt.in(line) && c.lines >= page:
	case makersPagerWarning.in(c.recent) && namesEnter.in(line):
	case c.inLess && !isQuestion(line) && !mayBePrompt(line):
	case plainQuestion.in(line) && !dashedPager.in(line):
		return p, false
	case dashedPager.in(line):
		at = dashedPager.find(line)
	case !namesKey.in(line):
		return p, false
	case pagerWords.in(line) && !warning.in(line):
		at = pressWord.find(line)
	case !continues.in(line), warning.in(line), warning.in(c.recent) && (!c.readOnly || c.lines < page/2):
		return p, false
	case c.readOnly, c.lines >= page, pagerHint.in(line):
		at = pressWord.find(line)
	default:
		return p, false
	}
	if at != nil && strings.ContainsFunc(line[:at[0]], isLetterOrDigit) && !pagerWords.in(line[:at[0]]) {
		p.start = at[0]
	}
	p.keys = pagerKeys(line[p.start:])
	return p, true
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func pagerKeys(text string) move {
	switch {
	case strings.Contains(text, "(y/n)"):
		return move{keys: "y"}
	case namesEnter.in(text) && !namesSpace.in(text):
		return typeLine("")
	}
	return move{keys: " "}
}
