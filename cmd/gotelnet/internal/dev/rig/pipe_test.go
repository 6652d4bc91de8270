package rig

import (
	"testing"
	"time"
)

// The end of a test races with the start of a read, so this takes many tries.
func TestAPipeIsClosedJustAsAReadBegins(t *testing.T) {
	for range 2000 {
		t.Run("", func(t *testing.T) {
			hung := time.AfterFunc(Timeout, func() { panic("the pipe was not closed") })
			t.Cleanup(func() { hung.Stop() })
			r, w := Pipe(t)
			read := Collect(t, "the pipe", r)
			_, err := w.WriteString("x")
			Check(t, err)
			read.Next("x")
		})
	}
}
