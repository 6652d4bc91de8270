package text

import (
	"regexp"
	"strings"
	"sync"
)

// These begin or continue a command of several lines.
var (
	// Continuation is how an interpreter asks for more of a command. A word before the > could also
	// be a host's name, so that form counts only after an unfinishedCommand.
	Continuation      = newShape(`^ *([+>-]|\.{2,3})?> ?$`, `^ *\.{3}:? *$`)
	NamedContinuation = newShape(`^[a-z ]+> ?$`)
	// ShellContinuation is the second prompt of a POSIX shell. zsh says in it what is open.
	ShellContinuation = newShape(`^((cmdand|cmdor|pipe|[bd]?quote|heredocd?|cmdsubst|for|while|if|then|else|case|` +
		`function|subsh|cursh) ?)*> ?$`)
	UnfinishedCommand = newShape(
		`^[^"']*(("[^"]*"|'[^']*')[^"']*)*("[^"]*|'[^']*)$`,
		`<<`,
		`([\\|{(]|&&|\b(do|then))\s*$`,
	)

	// AsksForText is how a device says that lines of text are to follow.
	AsksForText = newShape(`\b(enter|input|type|paste)\b[^?]*\b(text|message|banner|certificate|key|macro)\b[^?]*` +
		`\b((end|quit|finish|terminate)\w* (\w+ )?(with|by)|to (end|finish)|on a line by itself)\b[^?]*$`)
	OpensCertificate = newShape(`^\s*certificate( \S+)? [0-9a-f]+\s*$`, `^\s*key-string\s*$`)
	opensBanner      = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^\s*(?:banner|header)(?: +[a-z][\w-]*)* +(\^C|[^\w\s])(.*)$`)
	})
	QuotedWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`['"](\^C|\w+|[^\s'"])['"]`) })
)

// DelimiterOf returns what will end the text that a command begins, or "" if it begins none.
func DelimiterOf(command string) string {
	if found := opensBanner().FindStringSubmatch(command); found != nil && !strings.Contains(found[2], found[1]) {
		return found[1]
	}
	if OpensCertificate.In(command) {
		return "quit"
	}
	return ""
}

// MustOpenBanner reports whether a command makes sense only if lines of text follow it.
func MustOpenBanner(command string) bool {
	delimiter := DelimiterOf(command)
	endsThere := delimiter != "" && strings.HasSuffix(strings.TrimSpace(command), delimiter)
	return endsThere || delimiter == "^C" || delimiter == "\x03"
}
