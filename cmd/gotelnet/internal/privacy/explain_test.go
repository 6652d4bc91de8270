package privacy

import (
	"net/netip"
	"os/user"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

var here = netip.MustParseAddr("192.0.2.7")

// given returns the settings for flags that are written as name=value.
func given(t *testing.T, flags string) *settings.Store {
	store := settings.NewStore()
	for flag := range strings.FieldsSeq(flags) {
		name, value, _ := strings.Cut(flag, "=")
		for _, setting := range settings.All() {
			if setting.Name == name {
				_, err := store.Set(setting, value, settings.FromFlag)
				rig.Check(t, err)
			}
		}
	}
	return store
}

func TestEachValueIsExplained(t *testing.T) {
	t.Setenv("DISPLAY", "")
	detached := origin.Origin{Detached: true}
	for _, c := range []struct {
		flags       string
		facts       Facts
		says, never string
	}{
		{"", Facts{}, placeholder + " line", "0.0.0.0"},
		{"", Facts{PlacesFile: "p"}, "p goes by", "malformed"},
		{"", Facts{Local: here}, noLocation, "goes by"},
		{"", Facts{Local: here, PlacesFile: "p"}, "p has no entry for 192.0.2.7 line", "a places file"},
		{"", Facts{Indirect: true, PlacesFile: "p"}, "no address to look up in p", "goes by"},
		{"raw=on", Facts{Raw: true}, "Nothing is sent", "TTYLOC"},
		{"location=" + strings.Repeat("x", 200), Facts{}, "xxx", "\nxxx"},
		{"", Facts{Local: netip.MustParseAddr("2001:db8::7")}, "of the interface that has 2001:db8::7", "local address"},
		{"", Facts{Origin: origin.Origin{Terminal: "/dev/pts/4"}}, "is attached, /dev/pts/4", "controlling"},
		{"", Facts{Origin: detached}, "no attached terminal is known", "goes by"},
		{"", Facts{Origin: detached, Local: here}, "0.0.0.0 line", "192.0.2.7"},
		{"display=:0", Facts{Indirect: true}, "withheld when the connection is not direct", "--x-relay"},
		{"display=:0", Facts{Local: here}, "it has no TCP port", "an X relay"},
		{"display=:0 x-relay=on", Facts{Local: here}, "192.0.2.7:10", "it has no TCP port"},
		{"display=:0 x-relay=on", Facts{Local: here, Relay: "192.0.2.7:12"}, "192.0.2.7:12", "first free"},
		{"display=:0 x-relay=on", Facts{Indirect: true}, "cannot call back", "first free"},
		{"x-relay=on xdisploc=off", Facts{}, "--no-xdisploc withholds", "--private"},
	} {
		c.facts.HasPort = func(string, netip.Addr) bool { return false }
		text := Explain(given(t, c.flags), c.facts)
		for line := range strings.Lines(text) {
			rig.Equal(t, "columns beyond 80 in "+line, max(len(line)-len("\n")-80, 0), 0)
		}
		rig.Contains(t, strings.Join(strings.Fields(text), " "), c.says)
		rig.Lacks(t, text, c.never)
		rig.AtMost(t, "advice is given once: "+text, strings.Count(text, "--x-relay "), 1)
	}
}

func TestADisplayThatIsRelayedOrHasNoKnownRouteNeedsNoWarning(t *testing.T) {
	store := given(t, "display=:0")
	everywhere := func(string, netip.Addr) bool { return true }
	onLoopback := func(_ string, at netip.Addr) bool { return at.IsLoopback() }
	rig.Equal(t, "with a relay", DisplayCaveat(store, Facts{Local: here, Relay: "r:10", HasPort: onLoopback}), "")
	rig.Equal(t, "with no host", DisplayCaveat(store, Facts{HasPort: onLoopback}), "")
	rig.Contains(t, DisplayCaveat(store, Facts{Local: here, HasPort: onLoopback}), "loopback only")
	rig.Contains(t, DisplayCaveat(given(t, "display=localhost:10"), Facts{HasPort: everywhere}), "loopback only")
}

func TestGuestsAreNotToldAnAddressThatTheUserHasReplaced(t *testing.T) {
	_, address := Owner(given(t, "ttyloc-host=192.0.2.99"), Facts{Local: here})
	rig.Equal(t, "the address", address, netip.Addr{})
}

func TestANumberCountsAsGivenIfThereIsNoText(t *testing.T) {
	option, ok := GivenByUser(given(t, "ttyloc-line=3"))
	rig.Equal(t, "the option", option, negotiation.TTYLoc)
	rig.Equal(t, "it is given", ok, true)
}

func TestNoSecretIsListedAmongTheVariables(t *testing.T) {
	for _, name := range []string{PasswordVariable, EnableVariable, ShareCodeVariable} {
		t.Setenv(name, "secret")
	}
	for _, entry := range All(settings.NewStore(), "") {
		rig.Lacks(t, entry.Name+"="+entry.Value, "=secret")
	}
}

func TestTheUsersNameComesFromTheSystemIfNoVariableHasIt(t *testing.T) {
	t.Setenv("USER", "")
	t.Setenv("LOGNAME", "")
	_, err := user.Current()
	rig.Equal(t, "there is a name", OwnName() != "", err == nil)
}
