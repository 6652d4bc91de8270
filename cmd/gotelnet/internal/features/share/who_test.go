package share

import (
	"net/netip"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/negotiation"
)

func TestIdleTimeIsShort(t *testing.T) {
	for d, want := range map[time.Duration]string{
		59 * time.Second: "59s",
		time.Minute:      "1m",
		47 * time.Hour:   "47h",
		48 * time.Hour:   "2d",
	} {
		rig.Equal(t, d.String(), idle(d), want)
	}
}

func TestAnEntryOfTheListingKeepsToItsColumns(t *testing.T) {
	p := Person{label: "1", lastInputAt: time.Now(), Address: netip.MustParseAddr("2001:db8:1:2:3:4:5:6")}
	p.Caller = negotiation.Caller{User: "a-very-long-name", Location: "a\x1b\x7f  b", Display: "far:0"}
	got := strings.Join(p.withLocation(nil, theOwner).lines(), "\n")
	rig.Contains(t, got, "a-very-... 2001:db8:1:2:3:4:5:6\n  ", "\n      a?? b\n      display far:0")
}
