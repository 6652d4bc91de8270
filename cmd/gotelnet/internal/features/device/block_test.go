package device

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

func TestABlockArrivesAsWrittenWithNoProbe(t *testing.T) {
	const asks = "Enter TEXT message.  End with the character '^'.\n"
	lines := func(prompt string, all ...string) (script string) {
		for _, line := range all {
			script += prompt + typed(line)
		}
		return script
	}
	check(t, map[string]exchange{
		"a banner": {
			script: "r1#" + typed("banner motd ^C") + asks +
				lines("", "#####", "", "exit", "r1#", "^C") + "r1#" + typed("end") + "r1#",
			commands: "banner motd ^C|#####||exit|r1#|^C||end", printed: asks,
		},
		"a banner that is not asked for": {
			script:   "r1#" + lines("", "banner login % Keep", "out", "", "now %") + "r1#",
			commands: "banner login % Keep|out||now %",
		},
		"a banner from a file": {
			script:   "r1#" + typed("banner motd file /motd") + "r1#",
			commands: "banner motd file /motd",
		},
		"a banner on one line": {
			script:   "r1#" + typed("banner motd #Hi#") + "~~~~~r1#" + typed("end") + "r1#",
			commands: "banner motd #Hi#||end",
		},
		"a word as the delimiter": {
			script: "r1#" + typed("banner login") + "Enter TEXT message. Type 'EOF' on its own line to end.\n" +
				lines("", "EOF is near", "", "EOF") + "~r1#",
			commands: "banner login|EOF is near||EOF",
			printed:  "Enter TEXT message. Type 'EOF' on its own line to end.\n",
		},
		"a banner with a prompt": {
			script:   "r1#" + typed("banner motd ^") + asks + lines("> ", "a", "", "^") + "r1#",
			commands: "banner motd ^|a||^",
			printed:  asks,
		},
		"a certificate": {
			script: "r1(chain)#" + typed(" certificate ca 01") + "In hex ....\n" +
				lines("r1(pubkey)#", "  3082", "  quit") + "r1(chain)#",
			commands: " certificate ca 01|  3082|  quit", printed: "In hex ....\n",
		},
		"a here-document": {
			script:   "box$ " + typed("cat <<E") + lines("> ", "a", "", "E") + "a\n\nbox$ ",
			commands: "cat <<E|a||E",
			printed:  "a\n\n",
		},
		"Python": {
			script:   ">>> " + typed("if 1:") + lines("... ", "  f()", "") + "7\n>>> ",
			commands: "if 1:|  f()||",
			printed:  "7\n",
		},
	})
}

func TestTheTextOfABannerIsNeverRunAsCommands(t *testing.T) {
	const asks = "Enter TEXT message.  End with the character '^'.\n"
	check(t, map[string]exchange{
		"a ^ in the text": {
			script:   "r1#" + typed("banner motd ^C") + asks + "«\x03^C\r»",
			commands: "banner motd ^C|2^8|reload|^C",
			printed:  asks,
			failure:  "early",
		},
		"no start": {
			script:   "r1#" + typed("banner motd #") + "r1#",
			commands: "banner motd #|reload|#",
			failure:  "has not asked for its text",
		},
		"no end": {
			script:   "r1#" + typed("banner motd ^C") + asks + typed("a") + "«\x03^C\r»",
			commands: "banner motd ^C|a",
			printed:  asks,
			failure:  "is incomplete",
		},
	})
}

func TestARunGoesOnAfterARejectionOnlyIfNoTextFollows(t *testing.T) {
	refuses := func(command string) string { return "«" + command + "»help" }
	for _, c := range []struct {
		commands, script string
		goesOn           bool
	}{
		{"banner motd ^CDo not", typed("banner motd ^CDo not") + "% Unknown command\nr1#", false},
		{"certificate ca 01", typed("certificate ca 01") + "% Unknown command\nr1#", false},
		{"banner motd #Who?", refuses("banner motd #Who?"), false},
		{"cat\t<<E", refuses("cat\t<<E"), false},
		{"cat <<E|a\tb", typed("cat <<E") + "> " + refuses("a\tb"), false},
		{"cat <<E|E", typed("cat <<E") + "> " + typed("E") + "Error: it is full\nr1#", true},
		{"name <<uplink>>", typed("name <<uplink>>") + "% Unknown command\nr1#", true},
		{"name a?b", refuses("name a?b"), true},
	} {
		synctest.Test(t, func(t *testing.T) {
			serve := func(keys io.Reader, screen io.Writer) { play("r1#"+c.script, keys, screen, false) }
			_, err := visit(t, Options{}, serve, strings.Split(c.commands, "|")...)
			rig.Lacks(t, err.Error(), "timed out")
			rig.Equal(t, c.commands+": --keep-going may go on", errors.As(err, new(text.Rejected)), c.goesOn)
		})
	}
}

func TestOnlyTheLinesOfATextKeepTheirOwnIndentation(t *testing.T) {
	for _, c := range []struct {
		verbatim bool
		source   []string
		want     string
	}{{false, []string{"\ta"}, " a\r"}, {true, []string{"\x16\ta"}, "\x16\ta\r"}, {true, nil, " a\r"}} {
		synctest.Test(t, func(t *testing.T) {
			d, o, port := connect(Options{})
			d.prompt.Learn("r1#")
			d.ready = true
			d.block = block{opener: "opener", verbatim: c.verbatim}
			err := d.Run(o, Command{Text: " a", Source: c.source, Out: io.Discard, Last: true})(t.Context())
			rig.Contains(t, err.Error(), "timed out")
			rig.Equal(t, "the keys", string(<-port.keys), c.want)
		})
	}
}
