package locate

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
)

func TestTheMostSpecificPlaceWins(t *testing.T) {
	entries := []string{
		"192.0.2.0/24   Wean Hall", "192.0.2.7 line 3\tWean 3204, x7669", "192.0.2.7 Lines 0-49 Machine room", "192.0.2.7 Line printer #2",
		`2001:db8:5::/48 "line 1"`, "192.0.2.0/25 line detached Batch", "0.0.0.0/0 Unterwegs, Straße",
	}
	for range 2 {
		var places Places
		for _, entry := range entries {
			if err := places.Add(entry, entry); err != nil {
				t.Fatal(err)
			}
		}
		for _, c := range []struct {
			host string
			line Line
			want string
		}{
			{"192.0.2.7", 3, "Wean 3204, x7669"}, {"::ffff:192.0.2.7", 49, "Machine room"}, {"192.0.2.7", 50, "Line printer #2"},
			{"192.0.2.8", 3, "Wean Hall"}, {"192.0.2.8", LineDetached, "Batch"}, {"2001:db8:5::1%eth0", 0, "line 1"},
			{"198.51.100.1", 0, "Unterwegs, Strasse"}, {"2001:db8:6::1", 0, ""}, {"0.0.0.0", 0, ""},
		} {
			if got, found := places.Find(netip.MustParseAddr(c.host), c.line); got.Text != c.want || found != (c.want != "") {
				t.Errorf("%+v: got %q", c, got.Text)
			}
		}
		slices.Reverse(entries)
	}
}

func TestABadPlaceIsRefusedWithItsCause(t *testing.T) {
	for entry, want := range map[string]string{
		"wean Hall": "not an address", "192.0.2.0/33 x": "not an address", "192.0.2.7": "no text", "192.0.2.7 line 3": "no text",
		"192.0.2.7 line 9-3 x": "not a line", "192.0.2.7 line x y": "not a line", "192.0.2.7 a\x1bb": "control",
	} {
		if err := new(Places).Add(entry, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", entry, err, want)
		}
	}
}

func BenchmarkASiteOfTenThousandPlaces(b *testing.B) {
	for b.Loop() {
		var places Places
		for i := range 10000 {
			_ = places.Add(fmt.Sprintf("10.0.%d.%d line 3 Wean Hall, room %d", i>>8, i&255, i), "")
		}
		places.Find(local, 3)
	}
}
