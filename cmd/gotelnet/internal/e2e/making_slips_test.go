package e2e

import (
	"slices"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/commands"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestCommonSlipsGetAHint(t *testing.T) {
	t.Parallel()
	closed := " 127.0.0.1 " + rig.ReservePort(t).Number
	for args, hint := range map[string]string{
		"-z" + closed:                 "--check",
		"-w 3" + closed:               "--connect-timeout",
		"-p 23 h":                     "after the host",
		"--password x h":              "$GOTELNET_PASSWORD",
		"--timestamps delta" + closed: "--timestamps=delta",
		"127.0.0.1 --x-relay host":    "--x-relay=host",
		"--reconnect --run x --timeout 1s" + closed: "(--timeout); 127.0.0.1 port",
		"--script log" + closed:                     "write ${OUT}",
		"--script password" + closed:                "names no program",
	} {
		p := start(t, withFiles(t, "log", "set log $OUT", "password", "set password hunter2"), strings.Fields(args)...)
		rig.AtLeast(t, "the status of "+args, p.Status(), 1)
		text := p.Out.Rest() + p.Err.Rest()
		rig.Contains(t, text, hint)
		rig.Lacks(t, text, "hunter2")
	}
}

func TestATypedCommandThatIsTooLongIsNotRun(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	p.Command("write " + strings.Repeat("x", 4200))
	p.Out.Await("was not run")
	p.Type("write y\r")
	server.Next("y")
}

func TestTheListOfCommandsFitsAScreenAndNamesThemAll(t *testing.T) {
	t.Parallel()
	for _, line := range []string{"?", "? location"} {
		p := start(t, rig.Program{Stdin: inputFile(t, line+"\n")}, "-q")
		p.Exit(0)
		text := p.Err.Rest()
		rig.AtMost(t, "it leaves room for two prompts", strings.Count(text, "\n"), 22)
		assertFitsWidth(t, text)
		rig.Contains(t, text, "set location")
		for _, c := range commands.Table() {
			if line == "?" && !slices.Contains(strings.Fields(strings.ReplaceAll(text, ",", " ")), c.Name) {
				t.Errorf("%s is not listed", c.Name)
			}
		}
	}
}

func assertFitsWidth(t *testing.T, text string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if len(strings.TrimRight(line, "\r\n")) > 80 {
			t.Errorf("too wide: %s", line)
		}
	}
}
