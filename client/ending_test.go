package client

import (
	"testing"
	"time"
)

func TestAResetIsACloseOnlySoonAfterInput(t *testing.T) {
	for _, c := range []struct {
		ending Ending
		want   bool
	}{
		{Ending{Cause: ServerReset, HadInput: true, SinceInput: 2 * time.Second, OutputSinceInput: 4096}, true},
		{Ending{Cause: ServerReset, HadInput: true, SinceInput: 3 * time.Second}, false},
		{Ending{Cause: ServerReset, HadInput: true, OutputSinceInput: 4097}, false},
		{Ending{Cause: ServerReset}, false},
		{Ending{Cause: ServerClosed, HadInput: true}, false},
	} {
		if got := c.ending.ClosedByReset(); got != c.want {
			t.Errorf("%+v: got %v", c.ending, got)
		}
	}
}

func TestAResetExcusesOnlyAShortLastWrite(t *testing.T) {
	for _, c := range []struct {
		name           string
		size           int
		unacknowledged int64
		reset, tls     bool
		lacks          bool
	}{
		{name: "all acknowledged", size: 6},
		{name: "only the line end", size: 6, unacknowledged: 2},
		{name: "text, with no reset", size: 6, unacknowledged: 6, lacks: true},
		{name: "the write that caused the reset", size: 6, unacknowledged: 6, reset: true},
		{name: "that write under TLS", size: 6, unacknowledged: 28, reset: true, tls: true},
		{name: "earlier text too", size: 6, unacknowledged: 28, reset: true, lacks: true},
		{name: "more than one segment", size: 600, unacknowledged: 600, reset: true, lacks: true},
	} {
		w := sender{
			conn:      new(Conn),
			lastText:  span{end: 998, size: c.size},
			sentAtEnd: 1000,
			heldAtEnd: c.unacknowledged,
		}
		if c.tls {
			w.conn.Conn = counted{}
		}
		if got := w.lacksText(c.reset); got != c.lacks {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
