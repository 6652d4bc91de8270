package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// scenario is played to inetutils-telnet and to gotelnet, each on a pty. They
// must send the same bytes, print the same standard messages and exit alike.
//
// Steps are S (the server sends hex, and waits until it is dealt with), K (keys),
// P (a command), L (a line at a prompt that is up), C (await hex from the client),
// A (await text on the terminal) and X (the server hangs up).
type scenario struct {
	name, args, telnetrc string
	steps                []string
}

const (
	character = toCharacterMode
	oldLine   = "S FF FD 18"
	linemode  = "S FF FB 03 FF FD 22 FF FA 22 01 03 FF F0"
	askEnv    = "S FF FD 27 FF FA 27 01 FF F0"
	here      = "127.0.0.1 PORT"
)

var scenarios = []scenario{
	{"remote close", here, "", steps("X")},
	{"quit", here, "", steps(character, "P quit")},
	{"close", here, "", steps(character, "P close")},
	{"EOF at the prompt", here, "", steps(character, "K \x1d", "A telnet> ", "K \x04")},
	{"refused", "127.0.0.1 CLOSED", "", nil},
	{"bad flag", "-z", "", nil},
	{"bad port", "127.0.0.1 99999", "", nil},
	{"open then close", "", "", steps("L open "+here, "A Escape", character, "P close", "L status", "L quit")},
	{"open asks", "", "", steps("L open", "A (to) ", "K "+here+"\r", "A Escape", "X")},
	{"open refused", "", "", steps("L open 127.0.0.1 CLOSED", "L quit")},
	{"open twice", here, "", steps(character, "P open other", "L quit")},
	{"prompt errors", "", "", steps("L bogus", "L s", "L close", "L logout", "L send ayt", "L mode line", "L q")},
	{"argument errors", "", "", steps("L set bogus 1", "L toggle bogus", "L set e 1", "L toggle", "L set", "L display bogus", "L ? bogus", "L q")},
	{"toggles", "", "", steps("L tog crlf crlf crmod autoflush autosynch autologin skiprc prettydump opt netdata", "L unset crmod", "L set crmod on", "L q")},
	{"set and display", "", "", steps("L set esc ^A", "L display escape echo crmod", "L unset escape", "L set rlogin ~", "L q")},
	{"escape flag", "-e ^A " + here, "", steps(character, "K \x1d", "C 1D", "K \x01", "L quit")},
	{"no escape", "-E " + here, "", steps(character, "K \x1d", "C 1D", "X")},
	{"rlogin", "-r " + here, "", steps(character, "K a~.\r", "C 0D 00", "K ~~\r", "C 0D 00", "K ~.")},
	{"Enter in character mode", here, "", steps(character, "K a\r", "C 00", "X")},
	{"Enter with crlf", here, "", steps(character, "P toggle crlf", "A <LF>", "S", "K a\r", "C 0A", "X")},
	{"Enter in binary mode", here, "", steps(character, "S FF FD 00", "K \r", "C 0D", "X")},
	{"Enter in line mode", here, "", steps(oldLine, "K ab\x7fc d\x17\r", "C 0D 0A", "X")},
	{"IAC is doubled", here, "", steps(character, "K \xff", "C FF FF", "X")},
	{"control keys in character mode", here, "", steps(character, "K \x03\x1a\x1c\x04", "C 04", "X")},
	{"Ctrl-C in line mode", here, "", steps(oldLine, "K \x03", "C FF FD 06", "X")},
	{"Ctrl-backslash in line mode", here, "", steps(oldLine, "K \x1c", "C FF FD 06", "X")},
	{"Ctrl-Z in line mode", here, "", steps(oldLine, "K \x1a", "C FF FD 06", "X")},
	{"Ctrl-D in line mode", here, "", steps(oldLine, "K \x04", "C 04", "X")},
	{"terminal options", here, "", steps("S FF FD 18 FF FA 18 01 FF F0 FF FD 1F FF FD 20 FF FA 20 01 FF F0 FF FD 21", "X")},
	{"unknown options", here, "", steps("S FF FD C8 FF FB C9 FF FE C8 FF FD 01 FF FD 12 FF FB 12", "X")},
	{"options withdrawn", here, "", steps(character, "S FF FC 01 FF FC 03 FF FC 03", "X")},
	{"display", here, "", steps("S FF FD 23 FF FA 23 01 FF F0", askEnv, "X")},
	{"user", "-l bob " + here, "", steps("S FF FD 27 FF FA 27 01 00 55534552 FF F0", "X")},
	{"environ", here, "", steps(character, "S FF FD 27", "P environ define A b", "S", "P environ send A", "C FF F0", "P environ undefine A", "P send nop", "C FF F1", askEnv, "X")},
	{"send commands", here, "", steps(character, "P send ao ayt brk ec el ga ip nop eor abort susp eof escape", "C 1D", "X")},
	{"send options", here, "", steps(character, "P send do 200 will echo dont echo", "C FF FE 01", "X")},
	{"send synch", here, "", steps(character, "P send synch", "C FF F2", "X")},
	{"getstatus", here, "", steps(character, "P send getstatus", "L ", "S FF FB 05", "P send getstatus", "C FF F0", "X")},
	{"logout", here, "", steps(character, "P logout", "C FF FD 12", "X")},
	{"toggle binary", here, "", steps(character, "P toggle binary", "C FF FB 00", "S FF FB 00 FF FD 00", "P toggle inbinary", "C FF FE 00", "X")},
	{"mode character", here, "", steps(oldLine, "P mode character", "C FF FD 01", character, "K a", "C 61", "X")},
	{"mode line", here, "", steps(character, "P mode line", "C FF FE 01", "X")},
	{"mode edit without LINEMODE", here, "", steps(character, "P mode edit", "L quit")},
	{"status", here, "", steps(oldLine, "P status", "A Escape", character, "P status", "A Escape", "X")},
	{"trace", here, "", steps(character, "P toggle options", "A processing", "S FF FD 18 FF FA 18 01 FF F0 FF FD 1F FF F9 FF FB C8", "X")},
	{"LINEMODE keys", here, "", steps(linemode, "K ab\r", "C 0D 0A", "K \x1c", "C FF FD 06", "S FF FB 06", "K \x04", "C FF EC", "X")},
	{"LINEMODE mode", here, "", steps(linemode, "P mode -edit", "C FF F0", "P mode softtabs", "C FF F0", "P status", "A Escape", "X")},
	{"LINEMODE slc", here, "", steps(linemode, "S FF FA 22 03 0A 02 08 20 02 01 FF F0", "P slc import", "C FF F0", "P set kill ^B", "C FF F0", "X")},
	{"shell", here, "", steps(character, "P ! echo Will run.", "A run.\r\n", "A run.\r\n", "S", "X")},
	{"telnetrc", here, "# c\nother\n send ip\nDEFAULT send ayt\n\n send nop\n127.0.0.1\n\tsend ga\n", steps("C FF F9", "X")},
	{"telnetrc skipped", "-c " + here, "DEFAULT send ayt\n", steps("S", "X")},
}

// standardMessage matches the lines that scripts look for.
var standardMessage = regexp.MustCompile(`(?m)^(Trying|Connect|Escape char|Telnet escape|No connection|telnet: |\?[A-Z]|Will |Won't |will |won't |'\w+': |` +
	`Need an|Format is|Operating|Negotiating|Remote |Local |No line|Special char|SENT|RCVD|\w+ character is|\w+ +\[).*`)

type outcome struct {
	wire, messages string
	status         int
}

func (s scenario) play(t *testing.T, path string) outcome {
	listener, closed := rig.Listen(t), rig.ReservePort(t)
	fill := strings.NewReplacer("PORT", listener.Port, "CLOSED", closed.Number).Replace
	p := start(t, rig.Program{Path: path, Pty: true, Env: []string{"DISPLAY=far:0"}, Home: rig.Home(t, ".telnetrc", s.telnetrc)},
		strings.Fields(fill(s.args))...)
	var server *rig.Peer
	peer := func() *rig.Peer {
		if server == nil {
			server = listener.Peer()
		}
		return server
	}
	if strings.Contains(s.args, "PORT") {
		awaitBanner(p)
		peer()
	}
	for _, step := range s.steps {
		switch kind, arg, _ := strings.Cut(fill(step), " "); kind {
		case "S":
			peer().Ask(hex(arg))
			peer().Ask("") // classic telnet sets the terminal's modes after it has answered
		case "C":
			peer().Await(hex(arg))
		case "X":
			peer().Close()
		case "A":
			p.Out.Await(arg)
		case "K":
			p.Type(arg)
		case "P":
			p.Type("\x1d")
			fallthrough
		case "L":
			p.Out.Await("telnet> ")
			p.Type(arg + "\r")
		}
	}
	result := outcome{status: p.Status()}
	p.Out.Rest()
	screen := strings.NewReplacer("\r", "", "inetutils-telnet> ", "\n", "telnet> ", "\n", "(to) ", "\n", "Connection closed", "\nConnection closed").Replace(p.Out.All())
	result.messages = strings.Join(standardMessage.FindAllString(screen, -1), "\n")
	if server != nil {
		server.Rest()
		result.wire = fmt.Sprintf("% X", server.All())
	}
	return result
}

func TestSameAsClassicTelnet(t *testing.T) {
	t.Parallel()
	classic := rig.Need(t, "inetutils-telnet")
	for _, s := range scenarios {
		parallel(t, s.name, func(t *testing.T) {
			want, got := s.play(t, classic), s.play(t, "")
			rig.Equal(t, "wire", got.wire, want.wire)
			rig.Equal(t, "messages", got.messages, want.messages)
			rig.Equal(t, "exit status", got.status, want.status)
		})
	}
}

// Classic telnet also offers ENCRYPT, and has no TTYLOC; docs/classic.md lists both.
func TestOpeningIsClassicTelnets(t *testing.T) {
	t.Parallel()
	s := scenario{args: "-- 127.0.0.1 -PORT", steps: steps("S", "X")}
	want := strings.TrimPrefix(s.play(t, rig.Need(t, "inetutils-telnet")).wire, "FF FD 26 FF FB 26 ")
	rig.Equal(t, "wire", strings.Replace(s.play(t, "").wire, " FF FB 1C", "", 1), want)
}

func TestShellIdiomsWorkAsWithClassicTelnet(t *testing.T) {
	t.Parallel()
	classic := rig.Need(t, "inetutils-telnet")
	for _, idiom := range []string{
		`printf '\035\nquit\n' | $T 127.0.0.1 $P`, `printf '\035close\r' | $T 127.0.0.1 $P`, `printf '\035quit\n' | $T 127.0.0.1 $P`,
		`(printf '\035\n'; sleep 1; echo quit) | $T 127.0.0.1 $P`, `r=$(timeout 2 $T 127.0.0.1 $P); s=$?; echo "$r"; exit $s`,
		`printf '\035quit\n' | $T 0 $P`, `printf '\035quit\n' | $T 127.1 $P`, `printf '\035quit\n' | $T 127.000.000.001 $P`,
		`(echo open 127.0.0.1 $P; sleep 1; echo hello; sleep 1; printf '\035quit\n') | $T`,
	} {
		parallel(t, idiom, func(t *testing.T) {
			play := func(path string) string {
				listener := rig.Listen(t)
				sh := start(t, rig.Program{Path: rig.Need(t, "bash"), Pty: true, Env: []string{"T=" + path, "P=" + listener.Port}}, "-c", idiom)
				wire := listener.Peer().Rest()
				status := sh.Status()
				return fmt.Sprintf("%q %d %q", wire, status, regexp.MustCompile(`(Trying|Connected) [^\r]*`).FindAllString(sh.Out.Rest(), -1))
			}
			rig.Equal(t, "outcome", play(pathOf(t, lean)), play(classic))
		})
	}
}
