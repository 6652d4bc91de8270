package config

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

const (
	unindented = "a command must be indented under a host name or DEFAULT"
	headless   = "no host name or DEFAULT comes before this line"
)

// parser turns the lines of one file into blocks, which it adds to files.
type parser struct {
	files *Files
	path  string
	// open is the block that takes the next indented line, and at is its place in files.Blocks.
	open block
	at   int
	// hasHeader is set once a header of this file has been read, and likeSSH if the last one began with Host.
	hasHeader, likeSSH bool

	// These are set for a file that another includes.
	within *block
	depth  int
}

func (p *parser) parse(lines []Line) {
	for _, line := range lines {
		switch split := words.Split(withoutEquals(line.Text)); {
		case p.isInclude(split):
			p.include(line, split)
		case line.Indented, p.depth > 0 && !p.hasHeader && isSetting(split):
			if p.open.whyIgnored == headless {
				p.complain(line, headless)
			}
			p.addLine(line)
		default:
			p.parseUnindented(line)
		}
	}
}

// begin makes a block the one that takes the lines.
func (p *parser) begin(b block) {
	p.open, p.at = b, len(p.files.Blocks)
	p.open.lines = nil
	p.files.Blocks = append(p.files.Blocks, b)
}

func (p *parser) addLine(line Line) {
	b := &p.files.Blocks[p.at]
	b.lines = append(b.lines, line)
}

func (p *parser) complain(line Line, why string) {
	p.files.complain(report.At(line.Position, errors.New(why)))
}

// parseUnindented begins a block, unless the line is plainly a command that lacks its indentation.
func (p *parser) parseUnindented(line Line) {
	isCommand := p.files.IsCommand
	header := words.Split(joinMasks(withoutEquals(line.Text), func(text string) bool {
		_, rest := parseHeader(words.Split(text), isCommand)
		return rest != ""
	}))
	b, rest := parseHeader(header, isCommand)
	first := strings.ToLower(header.Word(0))
	strayRest := rest != "" && !isCommand(rest)
	ofSSH := p.likeSSH && first != "host" && (strayRest || b.port != 0 || strings.Contains(first, "=")) && settings.Meant(first) != nil
	if isSetting(header) && (first != "environ" || strayRest) || ofSSH {
		p.addLine(Line{Position: line.Position, Text: line.Text, WhyIgnored: unindented})
		p.complain(line, unindented+settingHint(first))
		return
	}
	if strayRest && (isCommand(line.Text) || isCommand("set "+line.Text)) {
		p.addLine(Line{Position: line.Position, Text: line.Text, WhyIgnored: unindented})
	}
	if _, err := path.Match(first, ""); err != nil {
		b.maybe, b.whyIgnored = []string{strings.Trim(first, `[]\`)}, "the host pattern above it is malformed"
		p.complain(line, "the host pattern is malformed")
	}
	if why := cmp.Or(matchFlaw(header), b.flaw()); why != "" {
		b.names, b.maybe, b.whyIgnored = nil, []string{everyHost}, why
		p.complain(line, why)
	}
	if rest != "" {
		b.lines = []Line{{Position: line.Position, Text: rest}}
	}
	b.within, p.hasHeader, p.likeSSH = p.within, true, first == "host"
	if after := header.From(1).Verbatim(); first == "host" && rest == "" && after != "" && isCommand(after) {
		// "host send ayt" is ssh's header for two names, and classic telnet's command for a host called host.
		p.begin(block{names: []string{first}, lines: []Line{{Position: line.Position, Text: after}}, within: p.within})
		b.names = append(b.names, first)
	}
	p.begin(b)
}

// matchFlaw says why a header that is one of ssh's Match lines cannot count, or is "".
func matchFlaw(header words.Line) string {
	criteria := []string{
		"all", "canonical", "final", "exec", "localnetwork", "host", "originalhost", "tagged", "user", "localuser",
	}
	criterion := strings.TrimPrefix(strings.ToLower(header.Word(1)), "!")
	if strings.EqualFold(header.Word(0), "match") && slices.Contains(criteria, criterion) {
		return "ssh's Match is not known here; name the hosts, or write DEFAULT"
	}
	return ""
}

// settingHint names the setting that another program's keyword stands for, or is "".
func settingHint(keyword string) string {
	if meant := settings.Meant(keyword); meant != nil {
		return ", and is written 'set " + meant.Name + "'"
	}
	return ""
}
