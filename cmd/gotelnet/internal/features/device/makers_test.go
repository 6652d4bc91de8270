package device

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"

	"gotelnet/cmd/gotelnet/internal/dev/model"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

func TestOnlyTheOutputIsPrintedForEachMakersHabits(t *testing.T) {
	for name, m := range model.Makers {
		for _, bytewise := range []bool{false, true} {
			t.Run(fmt.Sprint(name, "/bytewise=", bytewise), func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					var heard string
					serve := func(keys io.Reader, screen io.Writer) { heard = m.Serve(keys, screen, bytewise) }
					printed, err := visit(t, Options{ServerEchoes: m.Echoes}, serve,
						"show config", "configure", model.LongCommand, "bad", "reload")
					if want := model.Configuration + "long\n"; printed != want {
						t.Errorf("it printed %q, want %q", printed, want)
					}
					if !errors.As(err, new(text.Rejected)) || !strings.HasSuffix(heard, "|bad") {
						t.Errorf("the error is %v, after %q", err, heard)
					}
				})
			})
		}
	}
}
