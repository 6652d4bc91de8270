package commands

import (
	"errors"

	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/negotiation"
)

func (env relayEnv) status(c *session.Connection, told *location.Result) []string {
	switch {
	case env.Relay != nil:
		return []string{"X relay: " + env.Relay.String()}
	case env.Obstacle != "":
		return []string{"X relay: cannot work: " + env.Obstacle}
	}
	if caveat := told.DisplayCaveat(xrelay.HasPort); caveat != "" && !c.Raw {
		return []string{"X display " + told.Display + ": " + caveat}
	}
	return nil
}

func typeXauth(common *Env) error {
	env := common.forRelay()
	relay := env.Relay
	if relay == nil {
		return errors.New("there is no X relay; see --x-relay and 'status'")
	}
	var told string
	env.connection.Negotiate(func(e *negotiation.Engine) { told = e.Told(negotiation.XDisplayLoc) })
	command := relay.ShellCommand(told != relay.Display)
	if command == "" {
		return errors.New("--x-relay=host asks for no cookie")
	}
	if protocol, digits := relay.Cookie(); digits != "" {
		env.HideCookie(protocol, digits)
	}
	return env.connection.Type([]byte(command + "\r"))
}
