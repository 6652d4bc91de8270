package privacy

import (
	"fmt"
	"net/netip"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/settings"
)

func TestEachSwitchWithholdsItsValue(t *testing.T) {
	t.Setenv("PRINTER", "lp")
	t.Setenv("SECRET", "x")
	facts := Facts{Local: netip.MustParseAddr("192.0.2.7")}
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
		for setting, value := range map[*settings.Setting]string{settings.Location.Setting: "Lab", settings.Display.Setting: ":0", c.setting: c.value} {
			_, err := store.Set(setting, value, settings.FromFlag)
			rig.Check(t, err)
		}
		place := PlaceOf(store, facts)
		var names []string
		for _, variable := range Exported(store, place.Display) {
			names = append(names, variable.Name)
		}
		rig.Equal(t, c.setting.Name, fmt.Sprintf("%v %s %s %v", place.TTYLoc != nil, place.Location, place.Display, names), c.want)
	}
}
