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
		"192.0.2.0/24   Wean Hall", "192.0.2.7 line 3\tWean 3204, x7669",
		"192.0.2.7 Lines 0-49 Machine room", "192.0.2.7 Line printer #2",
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
			{"192.0.2.7", 3, "Wean 3204, x7669"},
			{"::ffff:192.0.2.7", 49, "Machine room"},
			{"192.0.2.7", 50, "Line printer #2"},
			{"192.0.2.8", 3, "Wean Hall"},
			{"192.0.2.8", LineDetached, "Batch"},
			{"2001:db8:5::1%eth0", 0, "line 1"},
			{"198.51.100.1", 0, "Unterwegs, Strasse"},
			{"2001:db8:6::1", 0, ""},
			{"0.0.0.0", 0, ""},
		} {
			if got, found := places.Find(netip.MustParseAddr(c.host), c.line); got.Text != c.want ||
				found != (c.want != "") {
				t.Errorf("%+v: got %q", c, got.Text)
			}
		}
		slices.Reverse(entries)
	}
}

func TestABadPlaceIsRefusedWithItsCause(t *testing.T) {
	for entry, want := range map[string]string{
		"wean Hall":                         "not an address",
		"192.0.2.0/33 x":                    "not an address",
		"192.0.2.7":                         "no text",
		"192.0.2.7 line 3":                  "no text",
		"192.0.2.7 line 9-3 x":              "not a line",
		"192.0.2.7 line x y":                "not a line",
		"192.0.2.7 a\x1bb":                  "control",
		"192.0.2.7 line 3x-9 Hall":          "not a line",
		"192.0.2.7 line 0-99999999999 Hall": "not a line",
		"192.0.2.7 line 3.Hall":             "not a line",
		"wean 192.0.2.7 Hall":               "not an address",
		"192.0.2.0/24Hall":                  "not an address",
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

func TestEachWayToWriteARangeMaskOrSeparatorIsUnderstoodOrRefused(t *testing.T) {
	find := func(entry string) (string, error) {
		var places Places
		err := places.Add(entry, "places:12")
		place, found := places.Find(netip.MustParseAddr("192.0.2.7"), 45)
		if found && place.Source != "places:12" {
			t.Errorf("%q: the source is %q", entry, place.Source)
		}
		return place.Text, err
	}
	for _, entry := range []string{
		"192.0.2.7 line 40 - 49 Lab", "192.0.2.7 lines 40..49 Lab", "192.0.2.7 line 40 to 49: Lab",
		"192.0.2.7 line=40 -49 - Lab", "192.0.2.7, line 45, Lab",
		"192.0.2.0 /24 Lab", "192.0.2.0 / 24 Lab", "192.0.2.0/255.255.255.0 Lab",
		"192.0.2.0 255.255.255.0 Lab", "192.0.2.0 netmask 255.255.255.0 Lab",
		"::ffff:192.0.2.0/120 Lab", "192.0.2.7: Lab", "192.0.2.0/24: Lab", "192.0.2.7 = Lab",
		"192.0.2.7 -> Lab", "192.0.2.7\t|\tLab", "192.0.2.7,Lab", "192.0.2.7 – Lab",
	} {
		if text, err := find(entry); text != "Lab" {
			t.Errorf("%q: got %q, %v", entry, text, err)
		}
	}
	for entry, want := range map[string]string{
		"192.0.2.7 line 45 - 3rd floor": "3rd floor",
		"192.0.2.7 214 Hall":            "214 Hall",
		"192.0.2.7 line 45: 214 Hall":   "214 Hall",
	} {
		if text, err := find(entry); text != want {
			t.Errorf("%q: got %q, %v", entry, text, err)
		}
	}
	for _, entry := range []string{
		"192.0.2.1 - 192.0.2.9 Lab", "192.0.2.1-9 Lab", "192.0.2.1 - 9 Lab", "192.0.2.1 to 192.0.2.9 Lab",
		"192.0.2.1, 192.0.2.7 Lab", "192.0.2.0 0.0.0.255 Lab",
		"192.0.2.0/255.0.255.0 Lab", "192.0.2.7 line 40, 45 Lab", "192.0.2.7 line 40 and 45 Lab",
		"192.0.2.7 line 1-3,45 Lab", "192.0.2.* Lab", "::1 ::2 Lab",
	} {
		if text, err := find(entry); err == nil {
			t.Errorf("%q was read as %q", entry, text)
		}
	}
}

func TestAPlacesTextAndSourceComeBackAsWritten(t *testing.T) {
	var places Places
	if err := places.Add(`192.0.2.7 "Old" Hall, "north"`, "rack007"); err != nil {
		t.Fatal(err)
	}
	if got, _ := places.Find(netip.MustParseAddr("192.0.2.7"), 1); got.Text != `"Old" Hall, "north"` ||
		got.Source != "rack007" {
		t.Errorf("got %+v", got)
	}
}
