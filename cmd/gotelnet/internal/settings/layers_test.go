package settings

import (
	"runtime"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func set(t *testing.T, s *Store, setting *Setting, text string, layer Layer) {
	t.Helper()
	_, err := s.Set(setting, text, layer)
	rig.Check(t, err)
}

func TestAStrongerOriginWinsInAnyOrder(t *testing.T) {
	s := NewStore()
	set(t, s, User.Setting, "flag", FromFlag)
	set(t, s, User.Setting, "file", FromFile)
	rig.Equal(t, "user", User.In(s), "flag")
	s.Forget(FromFlag)
	rig.Equal(t, "user", User.In(s), "file")
}

func TestLinkedSettingsChangeTogether(t *testing.T) {
	s := NewStore()
	set(t, s, TLSName.Setting, "pdu", FromFlag)
	set(t, s, IPv4.Setting, "on", FromFlag)
	set(t, s, IPv6.Setting, "on", FromFlag)
	set(t, s, Private.Setting, "on", FromFlag)
	rig.Equal(t, "tls", TLS.In(s), true)
	rig.Equal(t, "ipv4", IPv4.In(s), false)
	rig.Equal(t, "ttyloc", TTYLoc.In(s), false)
}

func TestEachShownValueReadsBackAsItself(t *testing.T) {
	s := NewStore()
	set(t, s, Serial.Setting, "rtscts 7e2 9600", FromFlag)
	set(t, s, Linger.Setting, "1.5", FromFlag)
	for _, setting := range All() {
		shown := setting.Show(s)
		again, err := setting.parse(shown)
		rig.Check(t, err)
		rig.Equal(t, setting.Name, again.shown, shown)
	}
}

func TestALineOfAFileTakesNoLongerAfterManyOthers(t *testing.T) {
	s := NewStore()
	bytesForOne := func() uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		set(t, s, User.Setting, "ann", FromFile)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	for range 5000 {
		set(t, s, User.Setting, "ann", FromFile)
	}
	if n := min(bytesForOne(), bytesForOne()); n > 5000 {
		t.Errorf("one more line takes %d bytes, so the earlier ones are copied", n)
	}
}

func TestChangingOneSettingSwitchesOnNoOtherThatWasSwitchedOff(t *testing.T) {
	for name, c := range map[string]struct {
		off    Of[bool]
		change func(*Store)
	}{
		"revert private": {SendLocation, func(s *Store) { s.Revert(Private.Setting, FromPrompt) }},
		"unset private": {TTYLoc, func(s *Store) {
			set(t, s, Private.Setting, "on", FromPrompt)
			set(t, s, Private.Setting, "off", FromPrompt)
		}},
		"revert user": {AutoLogin, func(s *Store) { s.Revert(User.Setting, FromPrompt) }},
		"set user":    {AutoLogin, func(s *Store) { set(t, s, User.Setting, "ann", FromPrompt) }},
	} {
		s := NewStore()
		set(t, s, c.off.Setting, "on", FromFlag)
		set(t, s, c.off.Setting, "off", FromPrompt)
		c.change(s)
		rig.Equal(t, name, c.off.Show(s), "off")
	}
}
