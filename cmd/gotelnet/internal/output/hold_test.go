package output

import (
	"bytes"
	"strings"
	"testing"
	"testing/synctest"
)

type gathered struct{ bytes.Buffer }

func (*gathered) End() {}

func TestAHoldKeepsTheLatestOutputAndSaysWhatItHasSkipped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen gathered
		h := Hold{To: &screen, MaySkip: true}
		h.Start()
		latest := strings.Repeat("x", maxHeld)
		_, _ = h.Write([]byte("old" + latest))
		if screen.Len() > 0 {
			t.Fatal("it has held nothing back")
		}
		h.Release()
		synctest.Wait()
		if got := screen.String(); !strings.HasPrefix(got, "\r\n[gotelnet: 3 bytes") ||
			!strings.HasSuffix(got, "]\r\n"+latest) {
			t.Errorf("it shows %.80q", got)
		}
	})
}
