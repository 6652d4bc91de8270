package commands

import (
	"errors"

	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/negotiation"
)

func (env *Env) relayStatus(c *session.Connection) []string {
	switch {
	case env.Relay != nil:
		return []string{"X relay: " + env.Relay.String()}
	case env.RelayObstacle != "":
		return []string{"X relay: cannot work: " + env.RelayObstacle}
	}
	if caveat := privacy.DisplayCaveat(env.Settings, env.Facts()); caveat != "" && !c.Raw {
		return []string{"X display " + env.location().Display + ": " + caveat}
	}
	return nil
}

func typeXauth(env *Env) error {
	relay := env.Relay
	if relay == nil {
		return errors.New("there is no X relay; see --x-relay and 'status'")
	}
	var told string
	env.connection.Negotiate(func(e *negotiation.Engine) { told = e.Told(negotiation.XDisplayLoc) })
	command := relay.ShellCommand(told != relay.Display)
	switch {
	case command == "":
		return errors.New("--x-relay=host asks for no cookie")
	case env.Sharing.Hub() != nil && relay.ShellCommand(false) != "":
		env.Print.Warn("guests see the echo of this line, and with the cookie one who is on the server can use your display")
	}
	return env.connection.Type([]byte(command + "\r"))
}
