package config

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os/exec"
	"path"
	"slices"
	"strconv"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"
)

const everyHost = "default"

// Blocks are the blocks of the config files, in order.
type Blocks []block

type block struct {
	names, excluded []string
	port            uint16 // 0 is any
	lines           []Line
	// maybe holds names that the header may have been meant to give, and whyIgnored says why they do not count.
	maybe      []string
	whyIgnored string
}

const (
	unindented = "a command must be indented under a host name or DEFAULT"
	headless   = "no host name or DEFAULT comes before this line"
)

func parseBlocks(lines []Line, isCommand func(string) bool, complain func(error)) Blocks {
	blocks := Blocks{{maybe: []string{everyHost}, whyIgnored: headless}}
	for _, line := range lines {
		last := &blocks[len(blocks)-1]
		if line.Indented {
			if len(blocks) == 1 {
				complain(report.At(line.Place, errors.New(headless)))
			}
			last.lines = append(last.lines, line)
			continue
		}
		header := words.Split(joinMasks(line.Text, func(text string) bool {
			_, rest := parseHeader(words.Split(text), isCommand)
			return rest != ""
		}))
		b, rest := parseHeader(header, isCommand)
		first := strings.ToLower(header.Word(0))
		isSetting := (first == "set" || first == "unset" || first == "toggle") && header.Len() > 1
		if isSetting || rest != "" && !isCommand(rest) && (isCommand(line.Text) || isCommand("set "+line.Text)) {
			last.lines = append(last.lines, Line{Place: line.Place, Text: line.Text, WhyIgnored: unindented})
		}
		if isSetting {
			complain(report.At(line.Place, errors.New(unindented)))
			continue
		}
		if _, err := path.Match(first, ""); err != nil {
			b.maybe, b.whyIgnored = []string{strings.Trim(first, `[]\`)}, "the host pattern above it is malformed"
			complain(report.At(line.Place, errors.New("the host pattern is malformed")))
		}
		if why := b.flaw(); why != "" {
			b.names, b.maybe, b.whyIgnored = nil, []string{everyHost}, why
			complain(report.At(line.Place, errors.New(why)))
		}
		if rest != "" {
			b.lines = []Line{{Place: line.Place, Text: rest}}
		}
		blocks = append(blocks, b)
	}
	return blocks
}

// flaw says why nobody can tell which hosts a block is for, or is "".
func (b *block) flaw() string {
	all := slices.Concat(b.names, b.excluded)
	if i := slices.IndexFunc(all, isMalformedNetwork); i >= 0 {
		return fmt.Sprintf("%q is not a network such as 192.0.2.0/24", all[i])
	}
	if len(b.names) == 0 && len(b.excluded) > 0 {
		return "a block that excludes hosts must also name some, as in *,!" + b.excluded[0]
	}
	return ""
}

func isExclusion(word string) bool { return len(word) > 1 && word[0] == '!' }

// runsProgram reports whether a word such as !clear is the command that runs a local program.
func runsProgram(word string) bool {
	_, err := exec.LookPath(word[1:])
	return err == nil
}

// parseHeader reads names with commas between them, or after "Host" as ssh has them; then a port; then
// exclusions; and returns the rest, which should be a command.
func parseHeader(header words.Line, isCommand func(string) bool) (b block, rest string) {
	plain, n := header.Uncommented(1), 1
	for n < plain.Len() && (strings.HasSuffix(plain.Word(n-1), ",") || strings.HasPrefix(plain.Word(n), ",")) {
		n++
	}
	names, asInSSH := plain.Texts()[:n], strings.EqualFold(plain.Word(0), "host")
	if port, err := strconv.ParseUint(strings.TrimPrefix(plain.Word(n), "-"), 10, 16); err == nil {
		b.port = uint16(port)
		n++
	}
	namesMany := strings.ContainsAny(strings.Join(names, ""), "*?/") || strings.EqualFold(names[0], everyHost)
	for ; namesMany && isExclusion(plain.Word(n)); n++ {
		if runsProgram(plain.Word(n)) { // The word may mean either, so it counts as both.
			b.add(plain.Word(n))
			break
		}
		names = append(names, plain.Word(n))
	}
	if n < plain.Len() && (asInSSH && isExclusion(plain.Word(n)) || !isCommand(header.From(n).Verbatim())) {
		others := plain.Texts()[n:]
		if asInSSH && !words.Resembles(others[0], "set") {
			names, n = others, plain.Len()
		} else {
			b.maybe, b.whyIgnored = others, "hosts that share a block need commas between them, as in a,b"
		}
	}
	for name := range strings.FieldsFuncSeq(strings.Join(names, ","), func(r rune) bool { return r == ',' }) {
		b.add(name)
	}
	if n < plain.Len() {
		rest = header.From(n).Verbatim()
	}
	return b, rest
}

// add takes a name, which may be written [name], name: or name:port. One that begins with ! is excluded.
func (b *block) add(name string) {
	if isExclusion(name) {
		var excluded block
		excluded.add(name[1:])
		b.excluded = append(b.excluded, excluded.names...)
		return
	}
	if host, port, err := net.SplitHostPort(name); err == nil && host != "" {
		if n, err := strconv.ParseUint(cmp.Or(port, "0"), 10, 16); err == nil {
			name, b.port = host, cmp.Or(uint16(n), b.port)
		}
	}
	b.names = append(b.names, name)
	if inner, ok := strings.CutPrefix(name, "["); ok && strings.Index(inner, "]") == len(inner)-1 {
		name = strings.TrimSuffix(inner, "]")
		b.names = append(b.names, name)
	}
	if words.Resembles(name, everyHost) && !strings.ContainsAny(name, ".-0123456789") {
		b.maybe, b.whyIgnored = []string{everyHost}, "the block for every host is spelt DEFAULT"
	}
}

// Bookmarks returns the block names that can be typed as a host.
func (blocks Blocks) Bookmarks() (names []string) {
	for _, b := range blocks {
		for _, name := range b.names {
			if !strings.EqualFold(name, everyHost) && !strings.ContainsAny(name, "/*?[$`;&|<>()'\"\\ ") {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
