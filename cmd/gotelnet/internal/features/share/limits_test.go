package share

import (
	"bytes"
	"fmt"
	"io"
	"net/netip"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestWrongCodesAreThrottledAndThenForgotten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := &Hub{randomCode: "right", print: &report.Printer{Stderr: io.Discard}}
		try := func(code string) string { return fmt.Sprint(h.check([]byte(code), netip.Addr{})) }
		for range spareTries {
			rig.Equal(t, "a guess", try("guess"), errWrongCode.Error())
		}
		rig.Equal(t, "while throttled", try("right"), errThrottled.Error())
		time.Sleep(tryInterval)
		rig.Equal(t, "later", try("right"), "<nil>")
	})
}

func TestTheBacklogKeepsOnlyTheLatestOutput(t *testing.T) {
	var b backlog
	for range 3 * backlogSize / 3000 {
		b.add(bytes.Repeat([]byte("abc"), 1000))
	}
	rig.Equal(t, "memory", cap(b.ring), backlogSize)
	rig.Equal(t, "holds the oldest", b.holds(b.end-backlogSize) && !b.holds(b.end-backlogSize-1), true)
	rig.Equal(t, "the end", string(b.read(make([]byte, 9), b.end-4)), "cabc")
}
