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

// Push sends the request that a setting stands for, such as binary mode or a serial speed.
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
		// "binary" is skipped, because it has set "inbinary" and "outbinary".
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

// UnusedFlags returns a warning for each flag that has no effect with the other settings.
// running is set if login or run is used. onlyOutput is set if the session is kept off the
// screen.
func (s *Store) UnusedFlags(running, onlyOutput bool) (warnings []string) {
	warnIf := func(applies bool, why string, flags ...*Setting) {
		for _, f := range flags {
			if applies && f.Layer(s) == FromFlag && f.Changed(s) {
				warnings = append(warnings, "--"+f.Name+" has no effect "+why)
			}
		}
	}
	warnIf(Raw.In(s), "with --raw", Negotiate.Setting, Serial.Setting, KeepAlive.Setting, BreakKey.Setting,
		Location.Setting, FollowOrigin.Setting, TTYLocHost.Setting, TTYLocLine.Setting,
		Display.Setting, Places.Setting, User.Setting, Term.Setting)
	tcp := []*Setting{Bind.Setting, TOS.Setting, IPv4.Setting, IPv6.Setting}
	warnIf(Unix.In(s) != "", "with --unix", tcp...)
	warnIf(ProxyCommand.In(s) != "", "with --proxy-command", tcp...)
	warnIf(XRelay.In(s) == RelayOff, "without --x-relay", XRelayFrom.Setting)
	warnIf(Log.In(s) == "", "without --log", LogTimestamps.Setting, LogPlain.Setting, LogEvents.Setting)
	warnIf(!Share.In(s).IsValid(), "without --share", ShareCode.Setting, ShareWrite.Setting, ShareTurns.Setting)
	warnIf(!running, "without --run, login or run", PasswordCommand.Setting, Pager.Setting,
		FailOn.Setting, FailAlso.Setting,
		Strict.Setting, Allow.Setting, Answer.Setting, Wake.Setting, KeepGoing.Setting, Shell.Setting)
	warnIf(!running && !PasteWait.In(s), "without --run, login or run", Prompt.Setting)
	warnIf(Shell.In(s), "with --shell", Pager.Setting, FailOn.Setting, FailAlso.Setting, Strict.Setting, Allow.Setting)
	warnIf(onlyOutput && !Shell.In(s), "on the output of run", Record.Setting)
	warnIf(onlyOutput, "on the output of run", Timestamps.Setting)
	return warnings
}
