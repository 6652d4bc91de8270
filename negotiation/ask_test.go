package negotiation

import (
	"context"
	"errors"
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"
)

func TestACallerThatDoesNotAnswerKeepsItsConnectionAndItsData(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server, caller := net.Pipe()
		go func() { _, _ = io.Copy(io.Discard, caller) }()
		go func() {
			_, _ = io.WriteString(caller, "\xff\xfb\x17\xff\xfa\x17Lab\xff\xf0early ")
			time.Sleep(time.Minute)
			_, _ = io.WriteString(caller, "\xff\xfc\x1c\xff\xfflate")
			_ = caller.Close()
		}()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		told, conn, err := AskCaller(ctx, server)
		if !errors.Is(err, context.DeadlineExceeded) || told.Location != "Lab" {
			t.Errorf("got %+v and %v", told, err)
		}
		if data, err := io.ReadAll(conn); string(data) != "early \xfflate" || err != nil {
			t.Errorf("read %q and %v", data, err)
		}
	})
}
