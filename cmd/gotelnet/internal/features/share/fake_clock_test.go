package share

import (
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/locate"
	"gotelnet/term"
)

// fromLoopback gives a pipe the address that a Hub shows.
type fromLoopback struct{ net.Conn }

func (fromLoopback) RemoteAddr() net.Addr { return &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)} }

// callOverPipe returns a Hub with no listener, and the far end of one call. served is closed when the Hub is done with it.
func callOverPipe(t *testing.T) (h *Hub, far net.Conn, served chan struct{}) {
	h = &Hub{
		keyholders: newKeyholders[*guest](byGrant),
		print:      &report.Printer{Stdout: io.Discard, Stderr: io.Discard},
		config:     Config{Code: "sesame", Places: func() locate.Places { return locate.Places{} }},
		device: Device{
			Event: func(string) {}, Fail: func(err error) { t.Error(err) },
			Size: func() (int, int) { return 0, 0 }, Layout: func() term.Layout { return term.Layout{} },
		},
	}
	h.Touch()
	h.timer = time.AfterFunc(fanOutDelay, h.fanOut)
	near, far := net.Pipe()
	served = make(chan struct{})
	go func() {
		defer close(served)
		h.serve(fromLoopback{near}, func() bool { return true })
		_ = near.Close()
	}()
	return h, far, served
}

func TestAKickedGuestIsToldAndThenDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h, far, _ := callOverPipe(t)
		guest := rig.NewPeer(t, far)
		guest.Send("sesame\r\n")
		guest.Await("shows who is on")
		kicked := time.Now()
		rig.Check(t, h.Kick(1))
		rig.Contains(t, guest.Rest(), "kicked you out")
		rig.Equal(t, "the time", time.Since(kicked), drainTimeout)
	})
}

func FuzzGreeting(f *testing.F) {
	f.Add(rig.Telnet(`WILL TTYLOC, SB TTYLOC 0 1 2 3 4 0 0 0 5 SE, WILL NEW-ENVIRON, SB NEW-ENVIRON IS VAR "USER" VALUE "a" SE, "sesame\r\n\x17", AYT`))
	f.Add("wrong\x7f\r\x00" + job.CodePrefix + "sesame\r")
	f.Fuzz(func(t *testing.T, greeting string) {
		synctest.Test(t, func(t *testing.T) {
			_, far, served := callOverPipe(t)
			go func() { _, _ = io.Copy(io.Discard, far) }()
			_, _ = io.WriteString(far, greeting)
			time.Sleep(time.Second)
			_ = far.Close()
			<-served // A hang shows as a deadlock.
			time.Sleep(time.Second)
		})
	})
}
