package e2e

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/negotiation"
)

// The program's own ceiling is 12 MiB; this build also keeps its symbols.
const memoryCeiling = 24

func leanPty(t *testing.T) rig.Program { return rig.Program{Path: lean(t), Pty: true} }

func assertFlatMemory(t *testing.T, p *rig.Process) {
	t.Helper()
	if runtime.GOOS != "linux" {
		return // the rest of the test still counts
	}
	peak, err := rig.PeakMemory(p.Process.Pid)
	rig.Check(t, err)
	if peak > memoryCeiling {
		t.Fatalf("peak memory is %.1f MiB", peak)
	}
}

func quit(p *rig.Process) {
	p.Type("\x1dquit\r")
	p.Exit(0)
}

func TestOversizedSubnegotiationsAreDroppedWithOneWarning(t *testing.T) {
	t.Parallel()
	p, server := connect(t, leanPty(t))
	server.Exchange("DO TERMINAL-TYPE", "WILL TERMINAL-TYPE")
	rig.Equal(t, "answer", server.Ask(sub("TERMINAL-TYPE", strings.Repeat("\xff\xff", 16<<20))+
		sub("TERMINAL-TYPE", "\x01"+strings.Repeat("x", 64<<20))+"ok"), "")
	rig.Equal(t, "warnings", strings.Count(p.Out.Await("ok"), "dropping a subnegotiation"), 1)
	assertFlatMemory(t, p)
	quit(p)
}

func TestAFloodOfSLCGetsABoundedReply(t *testing.T) {
	t.Parallel()
	p, server := connect(t, leanPty(t))
	server.Ask(telnet("DO LINEMODE"))
	reply := server.Ask(sub("LINEMODE", "\x03"+strings.Repeat("\x0a\x02a\x0a\x02b", 1000)) + "ok")
	rig.Equal(t, "reply", reply, sub("LINEMODE", "\x03\x0a\x82b"))
	p.Out.Next("ok")
}

// floodUntilStuck returns once the client has stopped reading, or has taken 128 MiB.
func floodUntilStuck(conn net.Conn, unit string) {
	block := strings.Repeat(unit, 64<<10/len(unit)+1)
	for sent := 0; sent < 128<<20; sent += len(block) {
		_ = conn.SetWriteDeadline(time.Now().Add(time.Second))
		if _, err := io.WriteString(conn, block); err != nil {
			break
		}
	}
	_ = conn.SetWriteDeadline(time.Time{})
}

func TestQuitWorksWhateverTheServerDoes(t *testing.T) {
	t.Parallel()
	for name, unit := range map[string]string{
		"requests that it never reads the answers to": telnet("DO TERMINAL-TYPE, SB TERMINAL-TYPE SEND SE, DO TIMING-MARK"),
		"echo on and off":           telnet("WILL ECHO, WONT ECHO"),
		"an endless subnegotiation": "\xff\xff endless",
		"nothing but IACs":          "\xff",
		"a flood of output":         "all work and no play\r\n",
	} {
		parallel(t, name, func(t *testing.T) {
			p, conn := dial(t, leanPty(t))
			if strings.Contains(unit, "endless") {
				_, _ = io.WriteString(conn, telnet("SB TERMINAL-TYPE"))
			}
			if unit == "\xff" || strings.Contains(unit, "play") {
				go flood(conn, unit)
				p.Out.Take(4 << 20)
			} else {
				floodUntilStuck(conn, unit)
			}
			assertFlatMemory(t, p)
			quit(p)
		})
	}
}

func TestQuitWorksWithStdoutBlocked(t *testing.T) {
	t.Parallel()
	_, w := rig.Pipe(t)
	p, conn := dial(t, rig.Program{Pty: true, Stdout: w})
	floodUntilStuck(conn, "x")
	quit(p)
}

func TestABlockedPasteKeepsTheEscapeKeyAndLosesNothing(t *testing.T) {
	t.Parallel()
	paste := strings.Repeat("x", 12<<20)
	p, conn := dial(t, leanPty(t), "--mode", "character")
	p.Type(paste)
	p.Command("status")
	rig.NewPeer(t, conn).Next(paste)

	p, _ = dial(t, leanPty(t), "--mode", "character")
	p.Type(paste + paste + paste)
	p.Out.Await("dropping further input")
	p.Type("\x1dquit\r")
	p.Exit(1)
	p.Out.Await("had not reached the server")
}

func TestARefusalLoopEnds(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty)
	rig.Equal(t, "answers", server.Ask(strings.Repeat(telnet("DO 200"), 100)), strings.Repeat(telnet("WONT 200"), 16))
	server.Exchange("DO 201", "WONT 201")
	quit(p)
}

func TestACloseOrResetAtEveryByteOfANegotiation(t *testing.T) {
	t.Parallel()
	stream := telnet(`WILL ECHO, DO TERMINAL-TYPE, SB TERMINAL-TYPE SEND "\xff" SE, "\r\x00", WILL MCCP2, SB MCCP2 SE, "x\x9cK"`)
	for cut := range len(stream) + 1 {
		parallel(t, strconv.Itoa(cut), func(t *testing.T) {
			for status, end := range []func(*rig.Peer){(*rig.Peer).Close, (*rig.Peer).Reset} {
				p, server := connect(t, leanPty(t))
				server.SendAlone(stream[:cut])
				end(server)
				p.Exit(status)
			}
		})
	}
}

func TestAnEchoServerNegotiatesInTheMiddleOfAnUpload(t *testing.T) {
	t.Parallel()
	const size = 100 << 20
	stdin, feed := rig.Pipe(t)
	drain, stdout := rig.Pipe(t)
	p, conn := dial(t, rig.Program{Path: lean(t), Stdin: stdin, Stdout: stdout}, "-q", "-E", "-8")
	go func() { // one goroutine: it reads only when its write has gone through
		var decoder negotiation.Decoder
		for buf := make([]byte, 64<<10); ; {
			n, err := conn.Read(buf)
			out := []byte(telnet("DO TERMINAL-TYPE, SB TERMINAL-TYPE SEND SE"))
			for rest := buf[:n]; len(rest) > 0; {
				var ev negotiation.Event
				if ev, rest = decoder.Next(rest); ev.Kind == negotiation.EventData {
					out = negotiation.AppendData(out, ev.Data)
				}
			}
			if len(out) > 9 {
				_, err = conn.Write(out)
			}
			if err != nil {
				return
			}
		}
	}()
	want, got := sha256.New(), sha256.New()
	source := func() io.Reader { return io.LimitReader(rand.NewChaCha8([32]byte{}), size) }
	go func() { _, _ = io.Copy(feed, source()) }()
	_, _ = io.Copy(want, source())
	_ = drain.SetReadDeadline(time.Now().Add(rig.Timeout))
	_, err := io.CopyN(got, drain, size)
	rig.Check(t, err)
	rig.Equal(t, "digest", string(got.Sum(nil)), string(want.Sum(nil)))
	assertFlatMemory(t, p)
}

func TestServerTextInOurMessagesIsEscaped(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPty, "--options")
	const attack = "\x1b]0;owned\x07\x9b2J"
	server.Ask(telnet("DO NEW-ENVIRON, DO CHARSET") + sub("NEW-ENVIRON", "\x01\x03"+attack) +
		sub("CHARSET", "\x01;"+attack) + sub("TERMINAL-TYPE", "\x00"+attack) + sub("200", attack) + "end")
	trace := p.Out.Await("end")
	rig.Contains(t, trace, `\x1b]0;owned`)
	rig.Lacks(t, trace, "\x1b", "\x07", "\x9b")
}

func TestIdleUsesNoProcessorTime(t *testing.T) {
	t.Parallel()
	p, server := connect(t, leanPty(t), "--link-timeout", "24h") // The link is looked at 30 times in that span.
	server.CharacterMode()
	switches := func() (all string) {
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", p.Process.Pid))
		for _, path := range threads {
			status, _ := os.ReadFile(path)
			_, counts, _ := strings.Cut(string(status), "voluntary_ctxt_switches")
			all += counts
		}
		return all
	}
	// One quiet second would miss a timer that fires every few. The runtime settles first.
	rig.Eventually(t, func() string { return "five seconds in a row in which no thread wakes" }, func() bool {
		before := switches()
		for range 5 {
			if time.Sleep(time.Second); before == "" || switches() != before {
				return false
			}
		}
		return true
	})
}
