package proxy

import (
	"io"
	"runtime"
	"testing"
	"time"
)

// Close races with the start of a write, so this takes several tries.
func TestACommandThatReadsNothingIsStoppedJustAsAWriteBegins(t *testing.T) {
	idle := "exec sleep 600"
	if runtime.GOOS == "windows" {
		idle = "for /l %%i in (0,0,1) do @rem"
	}
	for range 5 {
		conn, err := Command(idle, "host", 23, io.Discard)
		if err != nil {
			t.Fatal(err)
		}
		tooMuch := make([]byte, 1<<20)
		closed := make(chan struct{})
		hung := time.AfterFunc(time.Minute, func() { panic("Close did not return") })
		go func() {
			defer close(closed)
			_ = conn.Close()
		}()
		if _, err := conn.Write(tooMuch); err == nil {
			t.Error("the write succeeded")
		}
		<-closed
		hung.Stop()
	}
}
