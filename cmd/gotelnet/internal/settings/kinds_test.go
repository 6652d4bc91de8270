package settings

import (
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestValuesAreReadAndShown(t *testing.T) {
	for _, c := range []struct {
		setting     *Setting
		text, shown string
	}{
		{Escape.Setting, "", "off"},
		{Escape.Setting, "none", "off"},
		{TOS.Setting, "lowdelay", "16"},
		{Share.Setting, "off", ""},
		{Linger.Setting, "forever", "forever"},
		{Log.Setting, "~log", "~log"},
	} {
		s := NewStore()
		set(t, s, c.setting, c.text, FromFlag)
		rig.Equal(t, c.setting.Name+" "+c.text, c.setting.Show(s), c.shown)
	}
	_, err := ParseKey("^\x7f")
	rig.Equal(t, "^DEL is refused", err != nil, true)
	rig.Equal(t, "unset gives", Escape.Unset(), "off")
}

func TestAnOrdinaryValueNeedsNoNote(t *testing.T) {
	for setting, text := range map[*Setting]string{Location.Setting: "Lab", ShareCode.Setting: ""} {
		note, err := NewStore().Set(setting, text, FromFlag)
		rig.Check(t, err)
		rig.Equal(t, setting.Name, note, "")
	}
}

func TestSwitchingOffLeavesTiedSettingsAlone(t *testing.T) {
	s := NewStore()
	set(t, s, IPv4.Setting, "on", FromFile)
	set(t, s, IPv6.Setting, "off", FromFlag)
	set(t, s, TLSInsecure.Setting, "off", FromFlag)
	set(t, s, AutoLogin.Setting, "on", FromFile)
	set(t, s, User.Setting, "", FromFlag)
	rig.Equal(t, "ipv4", IPv4.In(s), true)
	rig.Equal(t, "tls", TLS.In(s), false)
	rig.Equal(t, "autologin", AutoLogin.In(s), true)
}

func TestRevertingASettingRevertsWhatItHasSwitchedOn(t *testing.T) {
	s := NewStore()
	set(t, s, User.Setting, "ann", FromPrompt)
	s.Revert(User.Setting, FromPrompt)
	rig.Equal(t, "autologin", AutoLogin.In(s), false)
}

func TestThePromptOverridesTheOpenCommand(t *testing.T) {
	s := NewStore()
	set(t, s, Location.Setting, "Lab", FromOpen)
	set(t, s, Location.Setting, "off", FromFlag)
	set(t, s, Location.Setting, "Den", FromPrompt)
	rig.Equal(t, "the location", Location.In(s), "Den")
}

func TestTheSourceOfAValueIsNamedAsItWasWritten(t *testing.T) {
	s := NewStore()
	set(t, s, Location.Setting, "off", FromFlag)
	set(t, s, TTYLoc.Setting, "off", FromPrompt)
	rig.Equal(t, "of a text", Location.Source(s), "--location")
	rig.Equal(t, "of a switch", TTYLoc.Source(s), "the prompt")
}

func TestExclusionHoldsBothWaysAndPrivateGivesBackWhatItTook(t *testing.T) {
	s := NewStore()
	set(t, s, IPv6.Setting, "on", FromFile)
	set(t, s, IPv4.Setting, "on", FromFlag)
	set(t, s, Private.Setting, "on", FromFile)
	set(t, s, Private.Setting, "off", FromPrompt)
	rig.Equal(t, "IPv6 and TTYLOC", [2]bool{IPv6.In(s), TTYLoc.In(s)}, [2]bool{false, true})
}

func TestAFlagBeatsAFileThatBeatsItsVariable(t *testing.T) {
	s := NewStore()
	set(t, s, Display.Setting, "file:0", FromFile)
	set(t, s, Display.Setting, "flag:0", FromFlag)
	rig.Equal(t, "the display", Display.In(s), "flag:0")
}

func TestNoNameIsNegatedTwice(t *testing.T) {
	for _, setting := range All() {
		for _, name := range setting.Names() {
			rig.Lacks(t, name.Text, "no-no-")
		}
	}
}
