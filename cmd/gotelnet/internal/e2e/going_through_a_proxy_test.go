package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

var withDisplay = []string{"DISPLAY=:0"}

// assertIndirect checks that the local address and the terminal are kept from the server.
func assertIndirect(server *rig.Peer) {
	server.Exchange("DO TTYLOC, DO XDISPLOC", "WILL TTYLOC, SB TTYLOC 0 0 0 0 0 255 255 255 255 SE, WONT XDISPLOC")
}

func TestRealProxies(t *testing.T) {
	t.Parallel()
	for scheme, launch := range map[string]func(*testing.T, string){
		"socks5": func(t *testing.T, port string) {
			start(t, rig.Program{Path: rig.Need(t, "microsocks")},
				"-i", "127.0.0.1", "-p", port, "-u", "ann", "-P", "s3cret")
		},
		"http": func(t *testing.T, port string) {
			start(t, rig.Program{
				Path: rig.Need(t, "tinyproxy"),
				Home: rig.Home(t, "conf", "Listen 127.0.0.1\nPort "+port+"\nTimeout 60\nBasicAuth ann s3cret\n"),
			}, "-d", "-c", "conf")
		},
	} {
		parallel(t, scheme, func(t *testing.T) {
			port := rig.ReservePort(t)
			launch(t, port.Number)
			port.AwaitListener()
			url := scheme + "://ann:s3cret@127.0.0.1:" + port.Number
			p, server := connect(t, rig.Program{Env: withDisplay}, "--proxy", url)
			assertIndirect(server)
			p.Type("up\n")
			server.Next("up\r\n")

			closed := rig.ReservePort(t).Number
			_, complaint := run(t, onPipes, 1, "--proxy", url, "127.0.0.1", closed)
			rig.Contains(t, complaint, "proxy 127.0.0.1:"+port.Number)
			_, complaint = run(t, onPipes, 1, "--reconnect",
				"--proxy", strings.Replace(url, "s3cret", "wr0ng", 1), "127.0.0.1", closed)
			rig.Lacks(t, complaint, "wr0ng")
		})
	}
}

func TestTheProxyResolvesTheName(t *testing.T) {
	t.Parallel()
	proxy := rig.Listen(t)
	p := start(t, onPipes, "-q", "--proxy", "http://127.0.0.1:"+proxy.Port, "inside.invalid", "2001")
	server := proxy.Peer()
	server.Next("CONNECT inside.invalid:2001 HTTP/1.1\r\nHost: inside.invalid:2001\r\n\r\n")
	server.Send("HTTP/1.1 200 OK\r\n\r\nbanner")
	p.Out.Next("banner")

	start(t, onPipes, "--proxy", "socks5://127.0.0.1:"+proxy.Port, "inside.invalid", "2001")
	server = proxy.Peer()
	server.Next(hex("05 01 00"))
	server.Send(hex("05 00"))
	server.Next(hex("05 01 00 03 0E") + "inside.invalid" + hex("07 D1"))
}

func TestProxyCommand(t *testing.T) {
	t.Parallel()
	p, server := connect(t, rig.Program{Env: withDisplay}, "--proxy-command", rig.Need(t, "socat")+" - TCP:%h:%p")
	assertIndirect(server)
	p.Type("last\n\x1dquit\n")
	p.Exit(0)
	rig.Equal(t, "sent", server.Rest(), "last\r\n")

	p = start(t, onPipes, "--proxy-command", `printf 'no route to %h 100%%%%\033' >&2; exit 3`, "far")
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), `no route to far 100%\x1b`, "exit status 3")
}

func TestAHostNameStaysText(t *testing.T) {
	t.Parallel()
	how, port := withFiles(t), rig.ReservePort(t).Number
	for _, host := range []string{
		"a;>made", "$(>made)", "`>made`", "a'b", "-oProxyCommand=x", "a\r\nX-Header", "a b", "*",
	} {
		for _, route := range [][]string{
			{"--proxy-command", ">made; echo %h"},
			{"--proxy", "http://127.0.0.1:" + port},
		} {
			out, complaint := run(t, how, 1, append(route, "--", host)...)
			rig.Contains(t, out+complaint, "not a host name")
		}
	}
	left, _ := filepath.Glob(how.Home + "/*")
	rig.Equal(t, "files made", len(left), 0)
}

func TestUnixSocket(t *testing.T) {
	rig.NeedAllSockets(t)
	t.Parallel()
	path := filepath.Join(rig.Home(t), "s")
	listener := rig.ListenOn(t, "unix", path)
	start(t, rig.Program{Env: withDisplay}, "--unix", path)
	assertIndirect(listener.Peer())

	start(t, onPipes, "--unix", path, "--ttyloc-host", "192.0.2.1", "--display", "far:0")
	rig.Contains(t, listener.Peer().Ask(telnet("DO TTYLOC, DO XDISPLOC")), hex("C0 00 02 01"), telnet("WILL XDISPLOC"))
}

func TestProxyAnswersAreReadForWhatTheyMean(t *testing.T) {
	t.Parallel()
	proxy := rig.Listen(t)
	p := start(t, onPipes, "-q", "--reconnect", "--proxy", "http://127.0.0.1:"+proxy.Port, "far")
	for _, answer := range []string{"408 Timeout", "429 Slow down", "100 Continue\r\n\r\nHTTP/1.1 200 OK"} {
		server := proxy.Peer()
		server.Await("\r\n\r\n")
		server.Send("HTTP/1.1 " + answer + "\r\n\r\nbanner")
	}
	p.Out.Next("banner")

	p = start(t, onPipes, "--reconnect", "--proxy", "socks5://127.0.0.1:"+proxy.Port, "far")
	server := proxy.Peer()
	server.Take(3)
	server.Send(hex("05 00"))
	server.Await("far")
	server.Send(hex("05 02 00 01 00000000 0000"))
	p.Exit(1)
	rig.Contains(t, p.Err.Rest(), "not allowed")
}
