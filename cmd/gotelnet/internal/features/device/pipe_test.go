package device

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

func TestHowFarTheFarEndHasGotWithAPipe(t *testing.T) {
	type server struct{ offersEcho, newTerminal bool }
	service, console, telnetd := server{}, server{true, false}, server{true, true}
	flood := strings.Repeat("0123456789\n", pipeHead/5)
	for name, c := range map[string]struct {
		server
		dialogue string // The input stands between « and », and | ends a read.
		want     text.PipeState
	}{
		"no answer":                 {service, "«PING\n»", text.Unanswered},
		"a greeting is no answer":   {service, "220 ready\n«QUIT\n»", text.Unanswered},
		"an answer":                 {service, "«PING\n»+PONG\n", text.Answered},
		"a blank line asks nothing": {service, "«PING\n»+PONG\n«\n»", text.Answered},
		"a page that ends in a tag": {service, "«GET /\n»<html>\n</html>", text.Answered},
		"a reply that quotes":       {service, "«hello\n»bot> hello\n", text.Answered},
		"an echo service":           {service, "«hello\n»hello\n", text.Answered},
		"a raw port, busy":          {service, "$ «sleep 2\n»sleep 2\n", text.PromptDue},
		"a raw port, done":          {service, "$ «sleep 2\n»sleep 2\n|$ ", text.PromptBack},
		"only the terminal's echo":  {console, "«sleep 2\n»sleep 2\n", text.Unanswered},
		"a console at its prompt":   {console, "«true\n»true\n$ ", text.PromptBack},
		"a terminal server":         {telnetd, "«date\n»date\nnoon\nr1# ", text.PromptBack},
		"the prompt is the old one": {telnetd, "r1#«reload\n»", text.PromptDue},
		"a question":                {telnetd, "r1#«reload\n»reload\nProceed? [confirm]", text.PromptDue},
		"a pager":                   {telnetd, "r1#«show\n»show\none\n --More-- ", text.PromptDue},
		"a new mode":                {telnetd, "r1#«conf t\n»conf t\nr1(config)#", text.PromptBack},
		"a log line after it":       {telnetd, "r1#«end\n»end\nr1#\n%SYS-5-CONFIG_I: Configured\n", text.PromptBack},
		"a banner": {
			telnetd, "r1# «banner motd #\na\n#\n»banner motd #\nEnter TEXT message. End with '#'.\na\n#\nr1# ",
			text.PromptBack,
		},
		"dash, at its second line":   {telnetd, "$ «true\nsleep 2\n»true\nsleep 2\n$ ", text.PromptDue},
		"dash, done":                 {telnetd, "$ «echo a\nsleep 2\n»echo a\nsleep 2\na\n$ $ ", text.PromptBack},
		"dash, started late":         {telnetd, "«sleep 2\n»sleep 2\n$ ", text.PromptDue},
		"dash, late, with output":    {telnetd, "«echo a; sleep 2\n»echo a; sleep 2\n$ a\n", text.PromptDue},
		"dash, late and done":        {telnetd, "«echo a\nsleep 2\n»echo a\nsleep 2\n$ a\n$ $ ", text.PromptBack},
		"dash, a here-document":      {telnetd, "$ «cat <<E\na\nE\n»cat <<E\na\nE\n> > a\n$ ", text.PromptBack},
		"dash, text up to Ctrl-D":    {telnetd, "$ «cat >f\na\nb\n\x04»cat >f\na\nb\n$ ", text.PromptBack},
		"dash, a line for read":      {telnetd, "$ «read x\na\n»read x\na\n$ ", text.PromptBack},
		"dash, before exit":          {telnetd, "$ «sleep 2\nexit\n»sleep 2\nexit\n", text.PromptDue},
		"dash, lines for head":       {telnetd, "$ «head -n2\na\nb\n»head -n2\na\nb\na\nb\n$ ", text.PromptBack},
		"bash, lines for head":       {telnetd, "$ «head -n2\na\nb\n»head -n2\na\nb\n\x1b[?2004h$ ", text.PromptBack},
		"dash, an answer":            {telnetd, "b$ «rm -i z\ny\n»rm -i z\ny\nrm: remove file 'z'? b$ ", text.PromptBack},
		"a job prints after it":      {telnetd, "$ «job &\n»job &\n$ |link is up\n", text.PromptBack},
		"output that begins like it": {telnetd, "# «cat f; sleep 2\n»cat f; sleep 2\n# a comment\n", text.PromptDue},
		"bash, started late":         {telnetd, "«read x\na\n»read x\na\n$ read x\n$ ", text.PromptBack},
		"a console has logged out":   {console, "r1#«exit\n»exit\nPress RETURN to get started.\n", text.PromptBack},
		"a getty is back":            {console, "$ «reboot\n»reboot\nbox login: ", text.PromptBack},
		"a login that is checking":   {telnetd, "login: «ann\npw\n»ann\nPassword: \n", text.Unanswered},
		"a probe of a login":         {telnetd, "login: «quit\n»quit\nPassword: ", text.Answered},
		"a flood, and then a pause":  {telnetd, "$ «cat f\n»cat f\n" + flood, text.PromptDue},
		"a flood, and then a prompt": {telnetd, "$ «cat f\nls\n»cat f\nls\n" + flood + "$ ", text.PromptBack},
	} {
		p := NewPipe()
		for turn := range strings.SplitSeq(c.dialogue, "»") {
			output, input, _ := strings.Cut(turn, "«")
			for _, read := range reads(output) {
				if len(read) > 0 {
					_, _ = p.Write(read)
				}
			}
			p.Sending([]byte(input))
		}
		o := newDevice().o
		o.ServerEchoes = func() bool { return c.offersEcho }
		got, _ := p.State(o, c.newTerminal)
		rig.Equal(t, name, got, c.want)
	}
}

func TestAPipeKeepsLittleOfALongStream(t *testing.T) {
	p := NewPipe()
	for size := range 2000 {
		_, _ = p.Write(make([]byte, size*7))
	}
	rig.AtMost(t, "the bytes kept", len(p.facts.heard.head)+len(p.facts.heard.tail), pipeHead+2*pipeTail)
	rig.AtMost(t, "the reads noted", len(p.facts.readEnds), maxPipePauses)
}
