package config

import (
	"cmp"
	"errors"
	"net"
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
	names []string
	port  uint16 // 0 is any
	lines []Line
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
		header := words.Split(line.Text)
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
		if rest != "" {
			b.lines = []Line{{Place: line.Place, Text: rest}}
		}
		blocks = append(blocks, b)
	}
	return blocks
}

// parseHeader reads names with commas between them, or after "Host" as ssh has
// them; then a port; and returns the rest, which should be a command.
func parseHeader(header words.Line, isCommand func(string) bool) (b block, rest string) {
	plain, n := header.Uncommented(1), 1
	for n < plain.Len() && (strings.HasSuffix(plain.Word(n-1), ",") || strings.HasPrefix(plain.Word(n), ",")) {
		n++
	}
	names := plain.Texts()[:n]
	if port, err := strconv.ParseUint(strings.TrimPrefix(plain.Word(n), "-"), 10, 16); err == nil {
		b.port = uint16(port)
		n++
	}
	if n < plain.Len() && !isCommand(header.From(n).Verbatim()) {
		others := plain.Texts()[n:]
		if strings.EqualFold(plain.Word(0), "host") && !words.Resembles(others[0], "set") {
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

// add takes a name, which may be written [name], name: or name:port.
func (b *block) add(name string) {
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

func matches(names []string, host string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		name = strings.ToLower(name)
		matched, _ := path.Match(name, host) // a malformed pattern has been reported
		return name == everyHost || host != "" && matched
	})
}

// For returns the lines of every block that matches the host as typed, and the port. With no
// host, those are the DEFAULT blocks. It also returns lines that were probably meant to apply
// but do not, with WhyIgnored set.
func (blocks Blocks) For(host string, port uint16) (lines []Line) {
	host = strings.ToLower(host)
	for _, b := range blocks {
		if b.port != 0 && b.port != port {
			continue
		}
		if matches(b.names, host) {
			lines = append(lines, b.lines...)
			continue
		}
		whyIgnored := ""
		if matches(b.maybe, host) {
			whyIgnored = b.whyIgnored
		}
		for _, line := range b.lines {
			if whyIgnored != "" {
				line.WhyIgnored = cmp.Or(line.WhyIgnored, whyIgnored)
				lines = append(lines, line)
			} else if line.Indented && matches([]string{line.Text}, host) {
				whyIgnored = "the name of its block must not be indented"
			}
		}
	}
	return lines
}

// Bookmarks returns the block names that can be typed as a host.
func (blocks Blocks) Bookmarks() (names []string) {
	for _, b := range blocks {
		for _, name := range b.names {
			if !strings.EqualFold(name, everyHost) && !strings.ContainsAny(name, "*?[$`;&|<>()'\"\\ ") {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
