package e2e

import (
	"runtime"
	"strings"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestStandardMessagesAndTheirStreams(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, onPipes, listener.Host, listener.Port)
	server := listener.Peer()
	server.Send("bye\r")
	server.Close()
	p.Exit(0)
	rig.Equal(t, "stdout", p.Out.Rest(),
		"Trying 127.0.0.1...\nConnected to 127.0.0.1.\nEscape character is '^]'.\nbye\r")
	rig.Equal(t, "stderr", p.Err.Rest(), "Connection closed by foreign host.\n")
}

func TestEverySpellingOfAnAddressConnects(t *testing.T) {
	t.Parallel()
	for spelling, opens := range map[string]bool{
		"::1 P":             false,
		"[::1] P":           false,
		"[::1]:P":           false,
		"telnet://[::1]:P/": false,
		"-6 ::1 P -E":       false,
		"127.0.0.1:P":       false,
		"-4 localhost P":    false,
		"127.0.0.1 -P":      true,
		"127.0.0.1 -- -P":   true,
		"127.0.0.1 -P -4":   true,
	} {
		parallel(t, spelling, func(t *testing.T) {
			listener := rig.Listen(t)
			if strings.Contains(spelling, "::1") {
				listener = rig.ListenOn(t, "tcp", "[::1]:0")
			}
			start(t, onPipes, strings.Fields(strings.ReplaceAll(spelling, "P", listener.Port))...)
			rig.Equal(t, "opens the negotiation", strings.HasPrefix(listener.Peer().Ask(""), telnet("DO SGA")), opens)
		})
	}
}

func TestBadUsageIsExplained(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{
		"--locaton x":                       "Did you mean --location?",
		"-z":                                "--help",
		"-e ab":                             "one ASCII character",
		"a b c":                             "too many",
		"--location ☃":                      "U+2603",
		"--display x":                       "not an X display",
		"--ttyloc-host ::1":                 "IPv4",
		"--ttyloc-line -1":                  "detached",
		"--timeout soon":                    "500ms",
		"--encoding cp473":                  "cp437",
		"--serial 9600,9x1":                 "8n1",
		"--enter x":                         "crnul",
		"-S 256":                            "255",
		"-x 127.0.0.1":                      "ENCRYPT",
		"-k R 127.0.0.1":                    "Kerberos",
		"--proxy ftp://x":                   "socks5://",
		"--tls-pin 00":                      "sha256:",
		"--demo host":                       "no host",
		"--check":                           "needs a host",
		"--config none 127.0.0.1":           "cannot read none: " + report.Cause(syscall.ENOENT),
		"--completion csh":                  "fish",
		"--unix a --proxy http://127.0.0.1": "cannot be used with",
		"--tls-key k 127.0.0.1":             "needs --tls-cert",
	} {
		parallel(t, args, func(t *testing.T) {
			out, complaint := run(t, onPipes, 64, strings.Fields(args)...)
			rig.Contains(t, complaint, want)
			rig.Equal(t, "stdout", out, "")
		})
	}
}

func TestFailuresToConnectExit1(t *testing.T) {
	t.Parallel()
	_, complaint := run(t, onPipes, 1, "127.0.0.1", rig.ReservePort(t).Number)
	rig.Equal(t, "stderr", complaint, "telnet: Unable to connect to remote host: Connection refused\n")
	for args, want := range map[string]string{
		"127.0.0.1 99999":         "out of range",
		"127.0.0.1 nosuchservice": "known service",
		"-6 127.0.0.1":            "no IPv6 address",
		"bad..name":               "no such host",
	} {
		out, _ := run(t, onPipes, 1, strings.Fields(args)...)
		rig.Contains(t, out, want)
	}
}

func TestHelpAndVersion(t *testing.T) {
	t.Parallel()
	help, _ := run(t, onPipes, 0, "-?")
	rig.Contains(t, strings.Join(strings.Split(help, "\n")[:23], "\n"), "Usage:", "--demo", "--check", "--tls", "quit")
	for line := range strings.Lines(help) {
		rig.AtMost(t, "fits 80 columns: "+line, len(line), 81)
	}
	version, _ := run(t, onPipes, 0, "-V", "-X", "krb5")
	rig.Contains(t, version, "gotelnet ", runtime.Version())
}

func TestCheckPrintsOneLineAndSendsNothing(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	p := start(t, onPipes, "--check", "--negotiate", "-q", listener.Host, listener.Port)
	p.Exit(0)
	p.Out.Match(`^127\.0\.0\.1 port ` + listener.Port + `: connected in [\d.]+ ms\n$`)
	rig.Equal(t, "sent", listener.Peer().Rest(), "")
	port := rig.ReservePort(t).Number
	out, _ := run(t, onPipes, 1, "--check", "127.0.0.1", port)
	rig.Equal(t, "stdout", out, "127.0.0.1 port "+port+": Connection refused\n")
}

func TestAttemptToConnectEndsByTimeoutOrCtrlC(t *testing.T) {
	t.Parallel()
	port := rig.ReservePort(t)
	port.Stall()
	_, complaint := run(t, onPipes, 1, "--connect-timeout", "100ms", "127.0.0.1", port.Number)
	rig.Contains(t, complaint, "timed out", "--connect-timeout")

	p := start(t, onPty, "127.0.0.1", port.Number)
	p.Out.Await("Trying")
	p.Type("\x03")
	p.Exit(130)

	p = start(t, onPty)
	p.Out.Await("telnet> ")
	p.Type("open 127.0.0.1 " + port.Number + "\r")
	p.Out.Await("Trying")
	p.Type("\x03status\rquit\r")
	p.Out.Await("No connection.")
	p.Exit(0)
}

func TestFlagsWithNoEffectSaySo(t *testing.T) {
	t.Parallel()
	p, _ := connect(t, onPipes, "--raw", "--serial", "9600", "--log-plain")
	p.Err.Await("--serial has no effect with --raw")
	p.Err.Await("--log-plain has no effect without --log")
}

// Reading main.go also makes go test run these tests again after a change to it.
func TestTheseTestsStartTheProgramAsMainDoes(t *testing.T) {
	rig.Contains(t, rig.ReadFile(t, "../..", "main.go"), "//go:debug x509negativeserial=1\n",
		"os.Exit(int(app.Run(os.Args[1:])))")
}
