package e2e

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestLogAppendsWhatTheServerSent(t *testing.T) {
	t.Parallel()
	const stamp = `\[\d{4}-\d\d-\d\dT[\d:.]+(Z|[-+][\d:]+)\] `
	for flags, want := range map[string]string{
		"":                             `old\n\x1b\[1mone\x1b\]0;t\a\r\ntwo`,
		"--log-plain":                  `old\none\ntwo`,
		"--log-plain --log-timestamps": `old\n` + stamp + `one\n` + stamp + `two`,
	} {
		p, server := connect(t, withFiles(t, "log", "old\n"), strings.Fields("--log log "+flags)...)
		server.SendAlone("\x1b[")
		server.Send("1mone\xff\xf1\x1b]0;t\a\r\ntwo")
		server.Close()
		p.Exit(0)
		if log := p.File("log"); !regexp.MustCompile("^" + want + "$").MatchString(log) {
			t.Errorf("%s: the log is %q", flags, log)
		}
		assertPrivate(t, p.Home, "log")
	}
}

func TestAFailingLogDoesNotDropTheConnection(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--log", "/dev/full")
	server.Send("a")
	p.Out.Await("No space left on device")
	server.Ask("b")
	quit(p)
	rig.Lacks(t, p.Out.Rest(), "No space")
}

func TestRecordingIsAsciicast(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--record", "cast")
	server.Exchange("DO NAWS", "WILL NAWS, SB NAWS 0 80 0 24 SE")
	server.SendAlone("\xe4\xb8")
	server.Send("\xad\n")
	p.Out.Await("中")
	p.Resize(100, 30)
	server.Await(telnet("SE"))
	p.Type("hi\r")
	server.Next("hi\r\n")
	quit(p)

	lines := json.NewDecoder(strings.NewReader(p.File("cast")))
	var header struct{ Version, Width, Height int }
	rig.Check(t, lines.Decode(&header))
	rig.Equal(t, "header", fmt.Sprint(header), "{2 80 24}")
	events := map[string]string{}
	for lines.More() {
		var at float64
		var code, data string
		rig.Check(t, lines.Decode(&[]any{&at, &code, &data}))
		events[code] += data
	}
	rig.Equal(t, "events", fmt.Sprint(events), "map[o:中\r\nhi\r\n^]\r\n r:100x30]")
	assertPrivate(t, p.Home, "cast")
}

func TestRecordingNeitherOverwritesNorLeavesAStub(t *testing.T) {
	t.Parallel()
	how, port := withFiles(t, "old", "precious"), rig.ReservePort(t).Number
	_, complaint := run(t, how, 1, "--record", "old", "127.0.0.1", port)
	rig.Contains(t, complaint, "already exists")
	run(t, how, 1, "--record", "new", "127.0.0.1", port)
	left, _ := filepath.Glob(how.Home + "/*")
	rig.Equal(t, "files", len(left), 1)
	rig.Equal(t, "old file", rig.ReadFile(t, how.Home, "old"), "precious")
}
