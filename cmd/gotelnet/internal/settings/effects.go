package settings

import (
	"fmt"
	"slices"

	"gotelnet/client"
	"gotelnet/negotiation"
)

// Connection is what a setting can ask of an open connection.
type Connection interface {
	Mode() client.Mode
	Binary(negotiation.Side) bool
	WantBinary(negotiation.Side, bool)
	SetDebug(bool)
	SetSerial([]negotiation.SerialSetting)
}

// Push acts on a setting that is a request rather than a state.
func (s *Setting) Push(store *Store, c Connection) {
	for _, side := range s.binary {
		c.WantBinary(side, s.Show(store) == "on")
	}
	if s.push != nil {
		s.push(c, store)
	}
}

// PushAll makes the requests that a new connection needs.
func (s *Store) PushAll(c Connection) {
	for _, setting := range table {
		// A setting that others follow has its say through them.
		if len(setting.binary) < 2 && setting.Changed(s) {
			setting.Push(s, c)
		}
	}
}

// On returns a switch as it stands on c, which is nil if there is no connection.
func (s *Setting) On(store *Store, c Connection) bool {
	switch {
	case c != nil && s.live != nil:
		return s.live(c)
	case c != nil && s.binary != nil:
		return !slices.ContainsFunc(s.binary, func(side negotiation.Side) bool { return !c.Binary(side) })
	case slices.ContainsFunc(s.opposites, func(other *Setting) bool { return other.On(store, c) }):
		return false
	}
	return s.Show(store) == "on"
}

// Confirmation tells of a change, in classic telnet's words for its own settings.
func (s *Setting) Confirmation(store *Store) string {
	switch shown := s.Show(store); {
	case s.confirm != nil:
		return s.confirm(shown)
	case s.Will != "":
		return either(shown, "Will ", "Won't ") + s.Will + "."
	case s.Type == Character:
		return fmt.Sprintf("%s character is '%s'.", s.Name, shown)
	case shown == "":
		return s.Name + " is not set."
	case s.Type == Switch:
		return s.Name + " is " + shown + "."
	default:
		return fmt.Sprintf("%s is %q.", s.Name, shown)
	}
}

// Line returns what the display command prints for a value.
func (s *Setting) Line(shown string) string {
	switch {
	case s.display != nil:
		return fmt.Sprintf("%-15s %s", s.Name, s.display(shown))
	case s.Will != "":
		return either(shown, "will ", "won't ") + s.Will + "."
	}
	return fmt.Sprintf("%-15s [%s]", s.Name, shown)
}

// UnusedFlags returns a warning for each flag that another setting leaves without effect.
// running tells whether login or run is used, and onlyOutput whether the session is kept off the screen.
func (s *Store) UnusedFlags(running, onlyOutput bool) (warnings []string) {
	void := func(applies bool, why string, flags ...*Setting) {
		for _, f := range flags {
			if applies && f.Origin(s) == FromFlag && f.Changed(s) {
				warnings = append(warnings, "--"+f.Name+" has no effect "+why)
			}
		}
	}
	void(Raw.In(s), "with --raw", Negotiate.Setting, Serial.Setting, KeepAlive.Setting, BreakKey.Setting,
		Location.Setting, TTYLocHost.Setting, TTYLocLine.Setting, Display.Setting, Places.Setting, User.Setting, Term.Setting)
	tcp := []*Setting{Bind.Setting, TOS.Setting, IPv4.Setting, IPv6.Setting}
	void(Unix.In(s) != "", "with --unix", tcp...)
	void(ProxyCommand.In(s) != "", "with --proxy-command", tcp...)
	void(Log.In(s) == "", "without --log", LogTimestamps.Setting, LogPlain.Setting)
	void(!Share.In(s).IsValid(), "without --share", ShareCode.Setting, ShareWrite.Setting)
	void(!running, "without --run, login or run", PasswordCommand.Setting, Prompt.Setting, Pager.Setting, FailOn.Setting)
	void(onlyOutput, "on the output of run", Record.Setting, Timestamps.Setting)
	return warnings
}
