package locate

import (
	"net/netip"
	"regexp"
	"strings"
	"testing"
)

func TestLineOfADevice(t *testing.T) {
	for device, want := range map[string]Line{
		"/dev/pts/7": 7, "/dev/tty7": 7, "/dev/ttys007": 7, "/dev/ttyUSB12": 12,
		"/dev/console": LineUnknown, "/dev/pts/99999999999": LineUnknown, "": LineDetached,
	} {
		if got := LineOf(device); got != want {
			t.Errorf("%q: got %d, want %d", device, got, want)
		}
	}
}

func TestHostIsIPv4FromTheSameInterface(t *testing.T) {
	addr := netip.MustParseAddr
	interfaces := func() [][]netip.Addr {
		return [][]netip.Addr{{addr("192.0.2.1")}, {addr("fe80::2"), addr("192.0.2.2")}, {addr("2001:db8::3")}}
	}
	for local, want := range map[netip.Addr]string{
		addr("192.0.2.9"): "192.0.2.9", addr("::ffff:192.0.2.9"): "192.0.2.9", addr("fe80::2%eth1"): "192.0.2.2",
		addr("2001:db8::3"): "0.0.0.0", {}: "0.0.0.0",
	} {
		if got := Host(local, interfaces); got.String() != want {
			t.Errorf("%v: got %v, want %s", local, got, want)
		}
	}
}

func TestTextIsFoldedToASCII(t *testing.T) {
	for text, want := range map[string]string{
		"Büro 3":                 "Buro 3",
		"Bu\u0308ro":             "Buro",
		"“Łódź” – l’été\u00a0ø":  `"Lodz" - l'ete o`,
		strings.Repeat("é", 255): strings.Repeat("e", 255),
		"Hauptstraße 5":          "Hauptstrasse 5",
		"Комната 5":              "Komnata 5",
		"北京 5":                   "Bei Jing 5",
		"東京":                     "Dong Jing",
		"Αθήνα":                  "Athena",
		"서울":                     "seoul",
		"𝐀 ５":                    "A 5",
		"Ærø…":                   "AEro...",
		"東京5":                    "Dong Jing 5",
		"a\u200cb\u200dc":        "abc",
	} {
		if got, err := Text(text); got != want || err != nil {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

func TestOtherTextIsRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		"☃":                      "U+2603",
		"a\u202eb":               "U+202E",
		"a\u0085":                "U+0085",
		"a\u2028":                "U+2028",
		"😀":                      "U+1F600",
		"a≠b":                    "U+2260",
		"a\tb":                   "U+0009",
		"\u200d":                 "no spelling",
		"\xfc":                   "UTF-8",
		strings.Repeat("ß", 128): "255",
		strings.Repeat("x", 256): "255",
	} {
		if _, err := Text(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a mention of %s", text, err, want)
		}
	}
}

var local = netip.MustParseAddr("192.0.2.7")

func TestDisplayIsRewrittenOnlyIfItMeansThisMachine(t *testing.T) {
	for display, want := range map[string]string{
		":0":             "192.0.2.7:0",
		"unix:0.0":       "192.0.2.7:0.0",
		"localhost:10.0": "192.0.2.7:10.0",
		"127.0.0.1:0":    "192.0.2.7:0",
		"host/unix:0":    "192.0.2.7:0",
		"/private/tmp/com.apple.launchd.x/org.xquartz:0": "192.0.2.7:0",
		"[::1]:1":         "192.0.2.7:1",
		"0.0.0.0:0":       "192.0.2.7:0",
		"localhost6:0":    "192.0.2.7:0",
		"ip6-loopback:0":  "192.0.2.7:0",
		"::1:1":           "192.0.2.7:1",
		"tcp/localhost:2": "192.0.2.7:2",
		"far.example:0.1": "far.example:0.1",
		"[2001:db8::1]:0": "[2001:db8::1]:0",
	} {
		if d, err := ParseDisplay(display); err != nil || d.From(local) != want {
			t.Errorf("%q: got %q, %v; want %q", display, d.From(local), err, want)
		}
	}
}

func TestMalformedDisplaysAreRefused(t *testing.T) {
	for _, display := range []string{
		"", "0", "host", "host:", ":x", ":0.", ":0.1.2", "a b:0", "a;b:0", ":-1", "node::0", "é:0", "[::1x:0",
	} {
		if _, err := ParseDisplay(display); err == nil {
			t.Errorf("%q is accepted", display)
		}
	}
}

func FuzzDisplay(f *testing.F) {
	for _, seed := range []string{":0", "tcp/far:1.2", "[fe80::1]:0", "/tmp/x:0"} {
		f.Add(seed)
	}
	wellFormed := regexp.MustCompile(`^[\w.:\[\]-]+:\d+(\.\d+)?$`)
	f.Fuzz(func(t *testing.T, display string) {
		if d, err := ParseDisplay(display); err == nil && !wellFormed.MatchString(d.From(local)) {
			t.Errorf("%q becomes %q", display, d.From(local))
		}
	})
}

// The library's table takes milliseconds to unpack, which a start must not pay for everyday text.
func TestEverydayCharactersAreFoldedWithoutTheLibrary(t *testing.T) {
	if got := strings.Map(fold, "ø’“–\u00a0é"); got != `o'"- e` {
		t.Errorf("got %q", got)
	}
}

func TestNoDisplayStaysNone(t *testing.T) {
	if got := new(Display).From(netip.MustParseAddr("192.0.2.7")); got != "" {
		t.Errorf("got %q", got)
	}
}
