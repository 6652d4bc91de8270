package expect

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"gotelnet/term"
)

// matchIn waits for each pattern in turn while output arrives in pieces, and returns what is left.
func matchIn(t *testing.T, output string, size int, patterns ...Pattern) string {
	var b Buffer
	b.Keep(true)
	rest := []byte(output)
	for i, p := range patterns {
		b.search, b.found = newSearch(p, term.Layout{Width: 80}), make(chan struct{})
		for b.match(); b.found != nil; rest = rest[min(size, len(rest)):] {
			if len(rest) == 0 {
				t.Fatalf("%.40q in pieces of %d: pattern %d is not found", output, size, i)
			}
			_, _ = b.Write(rest[:min(size, len(rest))])
		}
	}
	return string(b.unused) + string(rest)
}

func re(expr string) Pattern {
	p, err := Regexp(expr)
	if err != nil {
		panic(err)
	}
	return p
}

func TestPatternsMatchWhatAPersonSees(t *testing.T) {
	flood := strings.Repeat("line\r\n", 300000)
	for _, c := range []struct {
		output, left string
		patterns     []Pattern
	}{
		{"sw1# \x1b[24;6H", "\x1b[24;6H", []Pattern{re(`[$#] $`)}},
		{"\r\n\x00Open\r\nx", "\r\nx", []Pattern{re(`^Open$`)}},
		{"a\x1b[1mb\x1b[mc \x1b[1md\x1b[me!", "!", []Pattern{Text("abc"), Text("de")}},
		{"a\x1b[1mb!", "!", []Pattern{Text("\x1b[1m"), re(`^b`)}},
		{flood + "r\x1b[m1#", "", []Pattern{re(`^r\d#$`)}},
	} {
		for _, size := range []int{1, 7, 1 << 18} {
			if left := matchIn(t, c.output, size, c.patterns...); left != c.left {
				t.Errorf("%.40q in pieces of %d leaves %.40q", c.output, size, left)
			}
		}
	}
}

func FuzzAutomaton(f *testing.F) {
	f.Add(`(?i)^r\d+[>#] ?$|\bé.\B`, "x\nR12# ")
	f.Add(`(a|b)*a.{9}\z`, "abbabababbbabaabab")
	f.Fuzz(func(t *testing.T, expr, text string) {
		if len(expr) > 40 || !utf8.ValidString(text) {
			return
		}
		p, err := Regexp(expr)
		if err != nil {
			return
		}
		s, _ := p.automaton.run(p.automaton.start(), []byte(text))
		if got := s.found != nil || s.atEnd != nil; got != p.re.MatchString(text) {
			t.Fatalf("%q on %q gives %v", expr, text, got)
		}
	})
}

// BenchmarkSmallReads shows the cost per byte when each comes by itself.
func BenchmarkSmallReads(b *testing.B) {
	buffer := Buffer{keeping: true, search: newSearch(re(`[$#] $`), term.Layout{}), found: make(chan struct{})}
	line := []byte("a line of some forty characters, or so\r\n")
	for i := 0; b.Loop(); i++ {
		_, _ = buffer.Write(line[i%len(line):][:1])
	}
}

func TestAWatcherFindsEachMatchOnceAndInOrder(t *testing.T) {
	const output = "b \x1b[1ma\x1b[mx\r\n--More--\r        \ré 7\r\n\xffb"
	for _, size := range []int{1, 3, len(output)} {
		var w Watcher
		w.Add(Text("ax"), Text("b"), re(`^é \d`), Text("More"), Text("\xff"), Text("never"))
		var got []int
		for piece := range slices.Chunk([]byte(output), size) {
			for _, match := range w.Write(piece, term.Layout{Width: 80}) {
				got = append(got, match.Pattern)
			}
		}
		if want := []int{1, 0, 3, 2, 4, 1}; !slices.Equal(got, want) {
			t.Errorf("in pieces of %d: got %v, want %v", size, got, want)
		}
	}
}
