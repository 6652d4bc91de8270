package location

import (
	"net/netip"
	"os/user"
	"strings"
	"testing"

	"gotelnet/locate"
	"gotelnet/term/shell"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

var (
	here     = netip.MustParseAddr("192.0.2.7")
	fromHome = locate.Route{Local: netip.MustParseAddr("192.168.77.5"), Server: here}
)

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
		{"", Facts{Route: locate.Route{Local: here}}, noLocation, "goes by"},
		{
			"",
			Facts{Route: locate.Route{Local: here}, PlacesFile: "p"},
			"p has no entry for 192.0.2.7 line", "a places file",
		},
		{"", Facts{Route: locate.Route{Indirect: true}, PlacesFile: "p"}, "no location is set", "goes by"},
		{
			"",
			Facts{Route: locate.Route{Indirect: true}},
			"give it with --ttyloc-host and --ttyloc-line", "--no-private",
		},
		{
			"",
			Facts{Route: fromHome, Places: locate.Places{{}}},
			"no place is looked up, because the server is outside", "192.168",
		},
		{
			"ttyloc-line=3",
			Facts{Route: fromHome},
			"give it with --ttyloc-host, or trust the server with --no-private", "192.168",
		},
		{"private=off", Facts{Route: fromHome}, "192.168.77.5 line", "outside"},
		{"private=on", Facts{Route: fromHome}, "off by --private to send it, use --no-private", "outside"},
		{"raw=on", Facts{}, "Nothing is sent", "TTYLOC"},
		{"location=" + strings.Repeat("x", 200), Facts{}, "xxx", "\nxxx"},
		{
			"",
			Facts{Route: locate.Route{Local: netip.MustParseAddr("2001:db8::7")}},
			"of the interface that has 2001:db8::7", "local address",
		},
		{"", Facts{Origin: origin.Origin{Terminal: "/dev/pts/4"}}, "is attached, /dev/pts/4", "controlling"},
		{"", Facts{Origin: detached}, "no attached terminal is known", "goes by"},
		{"", Facts{Origin: detached, Route: locate.Route{Local: here}}, "0.0.0.0 line", "192.0.2.7"},
		{
			"display=:0",
			Facts{Route: locate.Route{Indirect: true}},
			"withheld when the connection is not direct", "--x-relay",
		},
		{"display=:0", Facts{Route: locate.Route{Local: here}}, "it has no TCP port", "an X relay"},
		{"display=:0 x-relay=on", Facts{Route: locate.Route{Local: here}}, "192.0.2.7:10", "it has no TCP port"},
		{
			"display=:0 x-relay=on",
			Facts{Route: locate.Route{Local: here}, Relay: "192.0.2.7:12"},
			"192.0.2.7:12", "first free",
		},
		{"display=:0 x-relay=on", Facts{Route: locate.Route{Indirect: true}}, "cannot call back", "first free"},
		{"x-relay=on xdisploc=off", Facts{}, "--no-xdisploc withholds", "--private"},
	} {
		text := Resolve(given(t, c.flags), c.facts).Explain(func(string, netip.Addr) bool { return false })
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
	direct := Facts{Route: locate.Route{Local: here}}
	relayed := Facts{Route: direct.Route, Relay: "r:10"}
	rig.Equal(t, "with a relay", Resolve(store, relayed).DisplayCaveat(onLoopback), "")
	rig.Equal(t, "with no host", Resolve(store, Facts{}).DisplayCaveat(onLoopback), "")
	rig.Contains(t, Resolve(store, direct).DisplayCaveat(onLoopback), "loopback only")
	rig.Contains(t, Resolve(given(t, "display=localhost:10"), Facts{}).DisplayCaveat(everywhere), "loopback only")
}

func TestGuestsAreNotToldAnAddressThatTheUserHasReplaced(t *testing.T) {
	_, address := Resolve(given(t, "ttyloc-host=192.0.2.99"), Facts{Route: locate.Route{Local: here}}).Owner()
	rig.Equal(t, "the address", address, netip.Addr{})
}

func TestANumberCountsAsGivenIfThereIsNoText(t *testing.T) {
	option, ok := Resolve(given(t, "ttyloc-line=3"), Facts{}).GivenByUser()
	rig.Equal(t, "the option", option, negotiation.TTYLoc)
	rig.Equal(t, "it is given", ok, true)
}

func TestNoSecretIsListedAmongTheVariables(t *testing.T) {
	for _, name := range []string{shell.PasswordVariable, shell.EnableVariable, shell.ShareCodeVariable} {
		t.Setenv(name, "secret")
	}
	for _, entry := range Resolve(settings.NewStore(), Facts{}).Environment() {
		rig.Lacks(t, entry.Name+"="+entry.Value, "=secret")
	}
}

func TestTheUsersNameComesFromTheSystemIfNoVariableHasIt(t *testing.T) {
	t.Setenv("USER", "")
	t.Setenv("LOGNAME", "")
	_, err := user.Current()
	rig.Equal(t, "there is a name", OwnName() != "", err == nil)
}
