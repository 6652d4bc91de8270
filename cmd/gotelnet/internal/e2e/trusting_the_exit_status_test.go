package e2e

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"runtime"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/negotiation"
)

// Exit 0 means that everything asked for was done.

func numbered(n int) (text string) {
	for i := range n {
		text += fmt.Sprintf("line %02d\n", i)
	}
	return text
}

func TestUnsentInputIsSaidAndCounts(t *testing.T) {
	t.Parallel()
	for _, flags := range []string{"", "--reconnect"} {
		p, server := connect(t, rig.Program{Stdin: inputFile(t, numbered(15))},
			strings.Fields("--line-delay 1h "+flags)...)
		server.Next("line 00\r\n")
		server.Close()
		p.Exit(1)
		rig.Contains(t, p.Err.Rest(), "126 bytes of input were not sent")
	}
}

func TestInputLostToADropCountsAfterReconnecting(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, onPipes, "--reconnect", "--line-delay", "1h", listener.Host, listener.Port)
	p.Type(numbered(2))
	first := listener.Peer()
	first.Next("line 00\r\n")
	first.Close()
	p.Err.Await("9 bytes of input were not sent")
	listener.Peer().Ask("")
	p.EndInput()
	p.Exit(1)
}

func TestAnUnwrittenLogCountsInAScriptOrPipe(t *testing.T) {
	t.Parallel()
	p, server := scripted(t, onPty, "set log /dev/full\nexpect a\nquit\n")
	server.Send("a")
	p.Exit(1)
	rig.Contains(t, p.Out.Rest(), "No space left")

	p, server = connect(t, onPipes, "--log", "/dev/full")
	server.Send("a")
	server.Close()
	p.Exit(1)
}

func TestAScriptChoosesItsStatus(t *testing.T) {
	t.Parallel()
	p, _ := scripted(t, onPipes, "exit 3 no luck\nwriteln never\n")
	p.Exit(3)
	rig.Equal(t, "stderr", p.Err.Rest(), "gotelnet: no luck\n")
}

func TestAFailedCommandFromAPipeCounts(t *testing.T) {
	t.Parallel()
	p := start(t, rig.Program{Stdin: inputFile(t, "open 127.0.0.1 "+rig.ReservePort(t).Number+"\n")})
	p.Exit(1)
}

func TestAResetAfterAScriptsLastWordsIsNoFailure(t *testing.T) {
	t.Parallel()
	for _, ending := range []string{"", "quit\n"} {
		p, conn := dial(t, withFiles(t, "s", "writeln exit\n"+ending), "--script", "s")
		_, err := io.ReadFull(conn, make([]byte, len("exit\r")))
		rig.Check(t, errors.Join(err, conn.Close()))
		p.Exit(0)
	}
}

func TestAProtectionThatComesTooLateInAScriptIsRefused(t *testing.T) {
	t.Parallel()
	_, complaint := run(t, withFiles(t, "s", "sleep 0\nset tls on\nwriteln pw\n"),
		64, "--script", "s", "127.0.0.1", rig.ReservePort(t).Number)
	rig.Contains(t, complaint, "s:2", "move it up")
}

func TestATypoInAProtectionStopsEveryWayToConnect(t *testing.T) {
	t.Parallel()
	how, listener := withFiles(t, ".telnetrc", "127.0.0.1\n set tls yes please\n"), rig.Listen(t)
	for _, flag := range []string{"-q", "--check", "--show-location", "--reconnect"} {
		_, complaint := run(t, how, 64, flag, listener.Host, listener.Port)
		rig.Contains(t, complaint, ".telnetrc:2", "neither on nor off", " -c ")
	}
	p := start(t, how)
	p.Type("open 127.0.0.1 " + listener.Port + "\nstatus\nopen -c 127.0.0.1 " + listener.Port + "\nhi\n")
	p.Out.Await("No connection.")
	listener.Peer().Next("hi\r\n")
}

func TestInputWaitsForTheSerialPort(t *testing.T) {
	t.Parallel()
	p, server := connect(t, rig.Program{Stdin: inputFile(t, "AT\n")}, "--serial", "115200")
	time.Sleep(50 * time.Millisecond) // the delay is the case under test
	server.Send(telnet("DO COM-PORT"))
	server.Next(telnet("WILL COM-PORT, SB COM-PORT SET-BAUDRATE 0 1 194 0 SE") + "AT\r\n")
	server.Close()
	p.Exit(0)

	p, server = scripted(t, onPipes, "serial dtr off\nsleep 200ms\nserial dtr on\n")
	time.Sleep(300 * time.Millisecond) // likewise
	agreed := time.Now()
	server.Send(telnet("DO COM-PORT"))
	// A refusal comes first if the script has not got as far as serial.
	server.Await(telnet("WILL COM-PORT, SB COM-PORT SET-CONTROL 9 SE, SB COM-PORT SET-CONTROL 8 SE"))
	rig.AtLeast(t, "the pulse has its length", time.Since(agreed), 200*time.Millisecond)
	p.Exit(0)
}

// feature is something that can be on while input is sent.
type feature struct{ name, flags string }

var features = []feature{
	{"reconnect", "--reconnect"},
	{"script", "--script s"},
	{"log", "--log log --log-plain --log-timestamps"},
	{"TLS", "--tls-insecure"},
	{"proxy", ""},
	{"encoding", "--encoding latin1"},
	{"pacing", "--line-delay 2ms"},
	{"serial", "--serial 9600"},
	{"transfer", ""},
}

// Each pair of features is run whole, and with the connection cut at seeded places.
func TestAllInputArrivesOrTheStatusIsNot0(t *testing.T) {
	t.Parallel()
	id, random := newIdentity(t), rand.New(rand.NewPCG(11, 0))
	text, cat := numbered(20), "cat"
	if runtime.GOOS == "windows" {
		cat = "type"
	}
	for i, a := range features {
		for _, b := range features[i+1:] {
			for _, cut := range []int{-1, 1 + random.IntN(3), 1 + random.IntN(len(text)-10)} {
				// Input that has arrived is no loss, so only a script that waits for thanks can tell a reset.
				reset := random.IntN(2) == 0 && (a.name == "script" || b.name == "script")
				parallel(t, fmt.Sprint(a.name, " ", b.name, " ", cut), func(t *testing.T) {
					has := func(name string) bool { return a.name == name || b.name == name }
					listener := rig.Listen(t)
					args := strings.Fields(a.flags + " " + b.flags + " --linger 5s 127.0.0.1 " + listener.Port)
					script := strings.ReplaceAll(text, "line", "writeln line") + "expect thanks\n"
					input := text
					if has("transfer") {
						script, input = "pipe "+cat+" text\nexpect thanks\n", "\x1dpipe "+cat+" text\n"
						args = append(args, "-e", "^]")
					}
					if has("proxy") {
						args = append(args, "--proxy", "http://127.0.0.1:"+listener.Port)
					}
					how := rig.Program{
						Path:  lean(t),
						Home:  rig.Home(t, "s", script, "text", text),
						Stdin: inputFile(t, input),
					}
					p := start(t, how, args...)
					tcp := listener.Conn()
					_ = listener.Close()
					conn := tcp
					if has("proxy") {
						_, _ = conn.Read(make([]byte, 200))
						_, _ = io.WriteString(conn, "HTTP/1.1 200 OK\r\n\r\n")
					}
					if has("TLS") {
						conn = id.serve(conn, tls.NoClientCert)
					}
					_, _ = io.WriteString(conn, telnet("DO COM-PORT, DO BINARY, WILL BINARY"))
					got := readData(conn, cut, text)
					if cut < 0 {
						_, _ = io.WriteString(conn, "thanks")
						rig.NewPeer(t, conn).Close()
						rig.Equal(t, "input", got, text)
						p.Exit(0)
						return
					}
					if reset {
						_ = tcp.(*net.TCPConn).SetLinger(0)
						_ = tcp.Close()
					} else {
						// What comes after a close in good order still arrives.
						rest := rig.NewPeer(t, conn)
						rest.Close()
						got += strings.ReplaceAll(rest.Rest(), "\r", "")
					}
					if p.Status() == 0 && !strings.Contains(got, "line 19") {
						t.Errorf("exit 0, but only %q arrived", got)
					}
				})
			}
		}
	}
}

// readData returns the first n bytes of data, less CRs, or with n below 0 as many as all has.
func readData(conn net.Conn, n int, all string) (data string) {
	if n < 0 {
		n = len(all)
	}
	var decoder negotiation.Decoder
	for b := make([]byte, 1); len(data) < n; {
		if _, err := conn.Read(b); err != nil {
			break
		}
		if ev, _ := decoder.Next(b); ev.Kind == negotiation.EventData && b[0] != '\r' {
			data += string(ev.Data)
		}
	}
	return data
}

func TestOnlyTextCountsAsLost(t *testing.T) {
	t.Parallel()
	for input, status := range map[string]int{"quit\n\n\n": 0, "quit\n\nmore\n": 1} {
		p, server := connect(t, rig.Program{Stdin: inputFile(t, input)}, "--line-delay", "1h")
		server.Next("quit\r\n")
		server.Close()
		p.Exit(status)
	}
}

func TestAResetIsACloseUnlessItCutsADownload(t *testing.T) {
	t.Parallel()
	for size, status := range map[int]int{10: 0, 100 << 10: 1} {
		p, server := connect(t, rig.Program{Stdin: inputFile(t, "get\n")}, "--linger", "forever")
		server.Next("get\r\n")
		server.Send(strings.Repeat("x", size))
		p.Out.Take(size)
		server.Reset()
		p.Exit(status)
	}
}

func TestAFailedProtectionInPipedCommandsForbidsTheConnection(t *testing.T) {
	t.Parallel()
	p := start(t, rig.Program{Stdin: inputFile(t,
		"set tls yes please\nopen 127.0.0.1 "+rig.Listen(t).Port+"\nsecret\n")})
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "not connecting")
	rig.Lacks(t, p.Out.Rest(), "Trying")
}

func TestASlowProxyCommandIsWaitedFor(t *testing.T) {
	t.Parallel()
	socat := rig.Need(t, "socat")
	for name, command := range map[string]string{
		"reads late":    "sleep 2; " + socat + " - TCP:%h:%p",
		"reads at once": "cat | (sleep 2; " + socat + " - TCP:%h:%p)",
	} {
		parallel(t, name, func(t *testing.T) {
			p, server := connect(t, rig.Program{Stdin: inputFile(t, "reload\n")}, "--proxy-command", command)
			server.Next("reload\r\n")
			p.Exit(0)
		})
	}
	for _, input := range []string{"", "reload\n", "reload\n\x1dquit\n"} {
		parallel(t, "fails after "+input, func(t *testing.T) {
			p := start(t, rig.Program{Stdin: inputFile(t, input)},
				"--proxy-command", "cat >/dev/null; sleep 2; exit 255", "127.0.0.1")
			p.Exit(1)
			rig.Contains(t, p.Err.Rest(), "proxy command failed")
		})
	}
}
