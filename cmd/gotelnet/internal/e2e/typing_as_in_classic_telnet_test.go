package e2e

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// standardMessage matches the lines that scripts look for.
var standardMessage = regexp.MustCompile(`(?m)^(Trying|Connect|Escape char|Telnet escape|No connection|telnet: |\?[A-Z]|Will |Won't |will |won't |'\w+': |` +
	`Need an|Format is|Operating|Negotiating|Remote |Local |No line|Special char|SENT|RCVD|\w+ character is|\w+ +\[).*`)

type outcome struct {
	wire, messages string
	status         int
}

// playClassic plays a case to the client at path, on a pty.
func playClassic(t *testing.T, c rig.Transcript, path string) outcome {
	listener, closed := rig.Listen(t), rig.ReservePort(t)
	fill := strings.NewReplacer("PORT", listener.Port, "CLOSED", closed.Number).Replace
	p := start(t, rig.Program{
		Path: path,
		Pty:  true,
		Env:  []string{"DISPLAY=far:0"},
		Home: rig.Home(t, ".telnetrc", telnet(c.Value("telnetrc"))),
	},
		strings.Fields(fill(c.Value("args")))...)
	var server *rig.Peer
	peer := func() *rig.Peer {
		if server == nil {
			server = listener.Peer()
		}
		return server
	}
	if strings.Contains(c.Value("args"), "PORT") {
		awaitBanner(p)
		peer()
	}
	for _, line := range c.Lines {
		switch value := fill(line.Value); line.Key {
		case "args", "telnetrc":
		case "server", "sync":
			peer().Ask(telnet(value))
			peer().Ask("") // Classic telnet sets the terminal's modes after it has answered.
		case "client later":
			peer().Await(telnet(value))
		case "hang up":
			peer().Close()
		case "shown later":
			p.Out.Await(telnet(value))
		case "user":
			p.Type(telnet(value))
		case "command":
			p.Type("\x1d")
			fallthrough
		case "at the prompt":
			p.Out.Await("telnet> ")
			p.Type(value + "\r")
		default:
			t.Fatalf("%s: %q is not a key", line.Position, line.Key)
		}
	}
	result := outcome{status: p.Status()}
	p.Out.Rest()
	screen := strings.NewReplacer("\r", "", "inetutils-telnet> ", "\n", "telnet> ", "\n", "(to) ",
		"\n", "Connection closed", "\nConnection closed").Replace(p.Out.All())
	result.messages = strings.Join(standardMessage.FindAllString(screen, -1), "\n")
	if server != nil {
		server.Rest()
		result.wire = server.All()
	}
	return result
}

func TestSameAsClassicTelnet(t *testing.T) {
	t.Parallel()
	classic := rig.Need(t, "inetutils-telnet")
	for _, c := range rig.Transcripts(t, "testdata/classic/*.txt") {
		parallel(t, c.Name, func(t *testing.T) {
			want, got := playClassic(t, c, classic), playClassic(t, c, "")
			rig.Equal(t, "wire", got.wire, want.wire)
			rig.Equal(t, "messages", got.messages, want.messages)
			rig.Equal(t, "exit status", got.status, want.status)
		})
	}
}

// Classic telnet also offers ENCRYPT, and has no TTYLOC; docs/reference.md lists both.
func TestOpeningIsClassicTelnets(t *testing.T) {
	t.Parallel()
	c := rig.ParseTranscripts(t, "", "== opening\nargs: -- 127.0.0.1 -PORT\nsync\nhang up")[0]
	want := strings.TrimPrefix(playClassic(t, c, rig.Need(t, "inetutils-telnet")).wire,
		telnet("DO ENCRYPT, WILL ENCRYPT"))
	rig.Equal(t, "wire", strings.Replace(playClassic(t, c, "").wire, telnet("WILL TTYLOC"), "", 1), want)
}

func TestShellIdiomsWorkAsWithClassicTelnet(t *testing.T) {
	t.Parallel()
	classic := rig.Need(t, "inetutils-telnet")
	for _, idiom := range []string{
		`printf '\035\nquit\n' | $T 127.0.0.1 $P`, `printf '\035close\r' | $T 127.0.0.1 $P`,
		`printf '\035quit\n' | $T 127.0.0.1 $P`,
		`(printf '\035\n'; sleep 1; echo quit) | $T 127.0.0.1 $P`,
		`r=$(timeout 2 $T 127.0.0.1 $P); s=$?; echo "$r"; exit $s`,
		`printf '\035quit\n' | $T 0 $P`, `printf '\035quit\n' | $T 127.1 $P`,
		`printf '\035quit\n' | $T 127.000.000.001 $P`,
		`(echo open 127.0.0.1 $P; sleep 1; echo hello; sleep 1; printf '\035quit\n') | $T`,
	} {
		parallel(t, idiom, func(t *testing.T) {
			play := func(path string) string {
				listener := rig.Listen(t)
				sh := start(t, rig.Program{
					Path: rig.Need(t, "bash"),
					Pty:  true,
					Env:  []string{"T=" + path, "P=" + listener.Port},
				}, "-c", idiom)
				wire := listener.Peer().Rest()
				status := sh.Status()
				return fmt.Sprintf("%q %d %q", wire, status,
					regexp.MustCompile(`(Trying|Connected) [^\r]*`).FindAllString(sh.Out.Rest(), -1))
			}
			rig.Equal(t, "outcome", play(lean(t)), play(classic))
		})
	}
}
