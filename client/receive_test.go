package client

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"net"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/negotiation"
)

var (
	withCompression  = Config{Profile: negotiation.Profile{Compress: true}}
	startCompression = will(negotiation.Compress) + sub(negotiation.Compress, "")
)

// deflated returns the start of a zlib stream that holds all of text.
func deflated(t *testing.T, text string) string {
	var stream bytes.Buffer
	w := zlib.NewWriter(&stream)
	_, err := io.WriteString(w, text)
	must(t, errors.Join(err, w.Flush()))
	return stream.String()
}

func TestACommandInsideACompressedStreamLosesNoText(t *testing.T) {
	withServer(t, withCompression, func(t *testing.T, p *pair) {
		p.serverSays(startCompression + deflated(t, "a"+command(negotiation.NOP)+"b"))
		same(t, p.shown.take(), "ab")
	})
}

func TestAFailedOutputEndsTheSessionWhateverWasBeingWritten(t *testing.T) {
	for name, c := range map[string]struct {
		cfg    Config
		wire   string
		hangUp bool
	}{
		"compressed text":          {withCompression, startCompression + deflated(t, "text"), false},
		"half of a last character": {Config{Encoding: "gbk"}, "\xd6", true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ours, theirs := net.Pipe()
				s := NewSession(ours, writerFunc(func([]byte) (int, error) { return 0, io.ErrShortWrite }), c.cfg)
				s.Start()
				go func() { _, _ = io.Copy(io.Discard, theirs) }()
				_, _ = io.WriteString(theirs, c.wire)
				if c.hangUp {
					must(t, theirs.Close())
				}
				is(t, s.Wait(), io.ErrShortWrite)
			})
		})
	}
}

func TestOnlyANULAfterCRIsDropped(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		p.serverSays("a\x00\r\x00\x00b")
		same(t, p.shown.take(), "a\x00\r\x00b")
	})
}

func TestDivertedDataKeepsItsTopBit(t *testing.T) {
	withServer(t, Config{SevenBit: true}, func(t *testing.T, p *pair) {
		var diverted collector
		p.Divert(&diverted)
		p.serverSays("\xc1")
		same(t, diverted.take(), "\xc1")
	})
}

func TestPausedOutputIsNotWrittenAfterClose(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		p.Pause()
		p.serverSays("late")
		must(t, p.Close())
		same(t, p.shown.take(), "")
	})
}

func TestOutputAfterAnInterruptResumesAtTheTimingMark(t *testing.T) {
	withServer(t, Config{AutoFlush: true}, func(t *testing.T, p *pair) {
		p.serverSays(will(negotiation.Echo))
		p.Interrupt(negotiation.IP)
		p.serverSays("old" + will(negotiation.TimingMark) + "new")
		same(t, p.shown.take(), "new")
	})
}

func TestASynchSkipsDataUntilItsOwnDataMark(t *testing.T) {
	mark := command(negotiation.DM)
	for urgentAhead, want := range map[bool]string{false: "c", true: ""} {
		var shown bytes.Buffer
		ours, _ := net.Pipe()
		s := NewSession(ours, &shown, Config{})
		s.recv.urgent = urgentAhead
		s.recv.synchUntil = time.Hour
		_, _, err := s.recv.decode([]byte("a"+command(negotiation.NOP)+"b"+mark+"c"), false)
		must(t, errors.Join(err, s.Close()))
		same(t, shown.String(), want)
	}
}

func TestAServerThatSendsDataBetweenRequestsIsInNoLoop(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		const times = 200
		p.serverSays(strings.Repeat(will(negotiation.Echo)+"a"+option(negotiation.WONT, negotiation.Echo)+"b", times))
		same(t, p.sent.take(), strings.Repeat(do(negotiation.Echo)+option(negotiation.DONT, negotiation.Echo), times))
	})
}

func TestAServerThatReadsNoRepliesIsNotReadEither(t *testing.T) {
	withDeafServer(t, Config{}, func(t *testing.T, p *pair) {
		requests := strings.Repeat(sub(negotiation.TerminalType, "\x01")+".", 1000)
		p.serverSays(do(negotiation.TerminalType))
		must(t, p.server.SetWriteDeadline(time.Now().Add(time.Minute)))
		for total := 0; total < 2*maxReplies; total += len(requests) {
			if _, err := io.WriteString(p.server, requests); err != nil {
				return
			}
		}
		t.Error("the replies pile up without end")
	})
}

func TestOnWireSeesNoEmptyPieces(t *testing.T) {
	var pieces collector
	cfg := Config{OnWire: func(_ bool, p []byte) { _, _ = pieces.Write([]byte("(" + string(p) + ")")) }}
	withServer(t, cfg, func(t *testing.T, p *pair) {
		p.serverSays("a")
		p.types("b")
		synctest.Wait()
		must(t, p.server.Close())
		must(t, p.Wait())
		same(t, pieces.take(), "(a)(b)")
	})
}

// resetConn is a connection whose reset has been met by a write, which leaves the read an EOF.
type resetConn struct{ net.Conn }

func (c resetConn) Write([]byte) (int, error) {
	_ = c.SetReadDeadline(time.Now())
	return 0, syscall.ECONNRESET
}

func (c resetConn) Read(p []byte) (int, error) {
	_, _ = c.Conn.Read(p)
	return 0, io.EOF
}

func TestAResetThatAWriteMeetsIsStillAReset(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ours, _ := net.Pipe()
		s := NewSession(resetConn{ours}, io.Discard, Config{})
		s.Start()
		must(t, s.Type([]byte("abc")))
		is(t, s.Wait(), syscall.ECONNRESET)
		same(t, s.Lost(), 3)
	})
}

func TestLingerEndsOnceTheServerHasBeenQuiet(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		start := time.Now()
		time.AfterFunc(time.Second, func() { _, _ = io.WriteString(p.server, "x") })
		must(t, p.Linger(t.Context(), 5*time.Second))
		same(t, time.Since(start), 6*time.Second)
	})
}

func TestRepliesToOneLongReadGoInBatches(t *testing.T) {
	var longest atomic.Int64
	cfg := Config{OnWire: func(sent bool, p []byte) {
		if sent {
			longest.Store(max(longest.Load(), int64(len(p))))
		}
	}}
	withServer(t, cfg, func(t *testing.T, p *pair) {
		p.serverSays(do(negotiation.TerminalType) + strings.Repeat(sub(negotiation.TerminalType, "\x01"), 2000))
		same(t, longest.Load() < 2*replyBatch, true)
	})
}

func TestTheFirstBytesDelayCountsNegotiation(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		time.Sleep(time.Second)
		same(t, p.FirstByteDelay().String(), "0s")
		p.serverSays("\xff\xfb\x01")
		time.Sleep(time.Second)
		p.serverSays("text")
		same(t, p.FirstByteDelay().String(), "1s")
	})
}
