package device

import (
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// replay plays the device's side of a transcript, and checks every key. testdata/README.md has the format.
func replay(t *testing.T, c rig.Transcript) {
	c.Allow(t, "device", "pause", "keys", "run", "fails", "prints", "wake",
		"answer", "prompt", "hang up", "negotiates after")
	text := func(value string) string { return strings.Join(rig.Words(value), "") }
	var o Options
	var commands []string
	for _, line := range c.Lines {
		switch value := text(line.Value); line.Key {
		case "run":
			commands = append(commands, value)
		case "wake":
			o.Wake = &value
		case "answer":
			o.Answers = append(o.Answers, value)
		case "prompt":
			o.Prompt = regexp.MustCompile(value)
		}
	}
	secrets := strings.NewReplacer("ENABLE-PASSWORD", "magic", "PASSWORD", "sesame")
	printed, err := visit(t, o, func(keys io.Reader, screen io.Writer) {
		for _, line := range c.Lines {
			switch value := text(line.Value); line.Key {
			case "device":
				_, _ = io.WriteString(screen, value)
			case "hang up":
				return
			case "pause":
				pause, _ := time.ParseDuration(value)
				time.Sleep(pause)
			case "negotiates after":
				delay, _ := time.ParseDuration(value)
				keys.(*console).firstByteDelay.Store(int64(delay))
			case "keys":
				want := secrets.Replace(value)
				got, _ := io.ReadAll(io.LimitReader(keys, int64(len(want))))
				if string(got) != want {
					t.Errorf("%s: it typed %q, want %q", line.Position, got, want)
				}
			}
		}
		if rest, _ := io.ReadAll(keys); len(rest) > 0 {
			t.Errorf("at the end it typed %q", rest)
		}
	}, commands...)
	if c.Values("prints") != nil {
		rig.Equal(t, "the output", printed, text(c.Value("prints")))
	}
	if failure := text(c.Value("fails")); (err == nil) != (failure == "") ||
		err != nil && !strings.Contains(err.Error(), failure) {
		t.Errorf("the error is %v, want %q", err, failure)
	}
}

func TestTranscripts(t *testing.T) {
	for _, c := range rig.Transcripts(t, "testdata/*.txt") {
		t.Run(c.Name, func(t *testing.T) { synctest.Test(t, func(t *testing.T) { replay(t, c) }) })
	}
}

func TestATraceIsATranscript(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var trace strings.Builder
		o := Options{Trace: func(line string) { trace.WriteString(line + "\n") }}
		script := "Password: «sesame\r»\nr1#" + typed("show") + "one~\n--More--« »\ntwo\nr1#"
		_, err := visit(t, o, func(keys io.Reader, screen io.Writer) { play(script, keys, screen, false) }, "show")
		rig.Check(t, err)
		rig.Lacks(t, trace.String(), "sesame")
		rig.Contains(t, trace.String(), `# replying: "--More--" is a pager`, "# typing the key for the next page")
		replay(t, rig.ParseTranscripts(t, "trace", trace.String()+`prints: "one\ntwo\n"`)[0])
	})
}
