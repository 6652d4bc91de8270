package device

import (
	"strings"
	"testing"
)

func TestWhatAPromptMayBecome(t *testing.T) {
	for _, c := range []struct {
		old, line, command string
		want               bool
	}{
		{"r1>", "r1#", "enable", true}, {"r1#", "r1(config-if)#", "int g0", true}, {"r1#", "r2#", "hostname r2", true},
		{"[~sw-GE1/0/1]", "<sw>", "return", true}, {"ann@box:~$ ", "root@box:/# ", "su", true}, {"$ ", "# ", "su", true},
		{"a-very-long-host-name-indeed#", "a-very-long-host-nam(config)#", "conf t", true},
		{"r1#", "r10#", "x", false}, {"r1#", "r1 is up >", "x", false}, {"r1#", "r1#show run | i #", "x", false}, {"r1#", "#", "x", false},
		{"r1#", "r1: 50%", "x", false}, {"r1#", "[confirm]", "reload", false}, {"ann@box:~$ ", "box$ ", "x", false},
	} {
		if got := kin(c.old, c.line, c.command); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// Whatever a device sends, and however it is split, the output is the same and has no controls.
func FuzzOutput(f *testing.F) {
	f.Add([]byte("show x\r\n\x1b[1mone\x1b[A\r\n  ^\r\ntwo\b\r\n"), 3)
	f.Fuzz(func(t *testing.T, data []byte, cut int) {
		play := func(reads ...[]byte) string {
			var out strings.Builder
			r := &run{Command: Command{Out: &out}, d: new(Device), o: new(Options), echo: newEcho("show x", "r1#", true)}
			r.d.prompt.learn("r1#")
			for _, p := range reads {
				if err := r.take(t.Context(), p); err != nil {
					t.Fatal(err)
				}
				r.react(r.d.Line())
			}
			return out.String() + string(r.lines)
		}
		cut = min(max(cut, 0), len(data))
		if whole, split := play(data), play(data[:cut], data[cut:]); whole != split || strings.ContainsAny(whole, "\x00\r\b\x1b") {
			t.Fatalf("whole, %q; split, %q", whole, split)
		}
	})
}
