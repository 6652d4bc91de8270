package location

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"gotelnet/locate"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/settings"
)

func TestEachSwitchWithholdsItsValue(t *testing.T) {
	t.Setenv("PRINTER", "lp")
	t.Setenv("SECRET", "x")
	facts := Facts{Route: locate.Route{Local: netip.MustParseAddr("192.0.2.7")}}
	for _, c := range []struct {
		setting     *settings.Setting
		value, want string
	}{
		{settings.Quiet.Setting, "on", "true Lab 192.0.2.7:0 [DISPLAY PRINTER]"},
		{settings.XDispLoc.Setting, "off", "true Lab  [PRINTER]"},
		{settings.TTYLoc.Setting, "off", "false Lab 192.0.2.7:0 [DISPLAY PRINTER]"},
		{settings.Private.Setting, "on", "false   []"},
	} {
		store := settings.NewStore()
		for setting, value := range map[*settings.Setting]string{
			settings.Location.Setting: "Lab",
			settings.Display.Setting:  ":0",
			c.setting:                 c.value,
		} {
			_, err := store.Set(setting, value, settings.FromFlag)
			rig.Check(t, err)
		}
		told := Resolve(store, facts)
		var names []string
		for _, variable := range told.Exported() {
			names = append(names, variable.Name)
		}
		rig.Equal(t, c.setting.Name, fmt.Sprintf("%v %s %s %v", told.TTYLoc != nil, told.Text, told.Display, names),
			c.want)
	}
}

func TestADisplayThatTheServerCannotReachIsNamedAsSuch(t *testing.T) {
	far, loopback := netip.MustParseAddr("192.0.2.7"), netip.MustParseAddr("127.0.0.1")
	for _, c := range []struct {
		display   string
		local     netip.Addr
		listening []netip.Addr
		want      string
	}{
		{":0", far, nil, "it has no TCP port"},
		{":0", far, []netip.Addr{far}, ""},
		{"localhost:10.0", far, []netip.Addr{loopback}, "its TCP port is on loopback only"},
		{"localhost:10.0", netip.Addr{}, []netip.Addr{loopback}, "its TCP port is on loopback only"},
		{":0", netip.Addr{}, []netip.Addr{loopback}, ""},
		{"far:0", far, nil, ""},
	} {
		store := settings.NewStore()
		_, err := store.Set(settings.Display.Setting, c.display, settings.FromFlag)
		rig.Check(t, err)
		hasPort := func(_ string, at netip.Addr) bool { return slices.Contains(c.listening, at) }
		got, _, _ := strings.Cut(Resolve(store, Facts{Route: locate.Route{Local: c.local}}).DisplayCaveat(hasPort), ";")
		rig.Equal(t, fmt.Sprint(c), got, c.want)
	}
}
