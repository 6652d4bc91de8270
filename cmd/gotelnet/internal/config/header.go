package config

import (
	"cmp"
	"net"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"gotelnet/cmd/gotelnet/internal/words"
)

// This file reads the line that begins a block.

// isExclusion reports whether a word is ! and then what can name a host. Any other word with ! is a command.
func isExclusion(word string) bool {
	name, marked := strings.CutPrefix(word, "!")
	return marked && name != "" && !strings.ContainsAny(name[:1], "./") && !strings.ContainsAny(name, "~$`\\'\"(){};&|<>=")
}

// sshKeyword finds the start of a header that is written as ssh has it, with or without its equals sign.
var sshKeyword = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^(host|include)\s*=\s*`) })

// withoutEquals turns "Host=a" into "Host a".
func withoutEquals(text string) string {
	if !strings.Contains(text, "=") {
		return text
	}
	return sshKeyword().ReplaceAllString(text, "$1 ")
}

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
	namesMany := slices.ContainsFunc(strings.Split(strings.Join(names, ","), ","), func(name string) bool {
		return strings.ContainsAny(name, "*?") || meansNetwork(name) || strings.EqualFold(name, everyHost)
	})
	for ; namesMany && isExclusion(plain.Word(n)); n++ {
		if runsProgram(plain.Word(n)) { // The word may mean either, so it counts as both.
			b.add(plain.Word(n))
			break
		}
		names = append(names, plain.Word(n))
	}
	switch others := plain.Texts()[n:]; {
	case len(others) == 0:
	case asInSSH && !beginsSetting(header.From(n), isCommand):
		names, n = others, plain.Len()
	case !isCommand(header.From(n).Verbatim()):
		b.maybe, b.whyIgnored = others, "hosts that share a block need commas between them, as in a,b"
	}
	for name := range strings.FieldsFuncSeq(strings.Join(names, ","), func(r rune) bool { return r == ',' }) {
		b.add(name)
	}
	if n < plain.Len() {
		rest = header.From(n).Verbatim()
	}
	return b, rest
}

// beginsSetting reports whether the words after "Host" are a setting for a host of that name, and not names.
func beginsSetting(rest words.Line, isCommand func(string) bool) bool {
	return isSetting(rest) && isCommand(rest.Verbatim()) || rest.Len() > 1 && words.Resembles(rest.Word(0), "set")
}

// isSetting reports whether a line changes a setting or a variable, and so is no header.
func isSetting(line words.Line) bool {
	return line.Len() > 1 && slices.Contains([]string{"set", "unset", "toggle", "environ"}, strings.ToLower(line.Word(0)))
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
