package output

import (
	"encoding/hex"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestTheCookieIsMaskedHoweverItsEchoIsWrappedAndSplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const before, after = "$ xauth add far:10 MIT-MAGIC-COOKIE-1 ", "\r\n$ echo 0123456789abcdef\r\n"
		secret := hex.EncodeToString(rapid.SliceOfNDistinct(rapid.ByteRange(0x20, 0xFF), 16, 16, rapid.ID).Draw(t,
			"cookie"))
		margin := rapid.IntRange(1, len(secret)-1).Draw(t, "margin")
		wrap := rapid.SampledFrom([]string{
			"", " \r", "\r\n", " \r\x1b[K", "\x1b[38;5;12m", secret[margin:margin+1] + "\r",
		}).Draw(t, "wrap")
		echo := before + secret[:margin] + wrap + secret[margin:] + after

		var shown strings.Builder
		mask := CookieMask{To: Func(func(p []byte) { shown.Write(p) })}
		mask.Hide("MIT-MAGIC-COOKIE-1", secret)
		for rest := echo; rest != ""; {
			n := rapid.IntRange(1, len(rest)).Draw(t, "piece")
			_, _ = mask.Write([]byte(rest[:n]))
			rest = rest[n:]
		}

		if len(wrap) == 2 && wrap[0] == secret[margin] {
			wrap = "*\r"
		}
		want := before + strings.Repeat("*", margin) + wrap + strings.Repeat("*", len(secret)-margin) + after
		if shown.String() != want {
			t.Fatalf("%q is shown as %q", echo, shown.String())
		}
	})
}
