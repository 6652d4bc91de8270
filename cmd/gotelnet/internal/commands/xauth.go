package commands

import (
	"errors"

	"gotelnet/cmd/gotelnet/internal/link"
	"gotelnet/cmd/gotelnet/internal/privacy"
)

func (env *Env) relayStatus(c *link.Connection) []string {
	switch {
	case c.Relay != nil:
		return []string{"X relay: " + c.Relay.String()}
	case c.RelayObstacle != "":
		return []string{"X relay: cannot work: " + c.RelayObstacle}
	}
	if caveat := privacy.DisplayCaveat(env.Settings, env.Link.Facts()); caveat != "" && !c.Raw {
		return []string{"X display " + env.Link.Place().Display + ": " + caveat}
	}
	return nil
}

func typeXauth(env *Env) error {
	relay := env.Link.Connection().Relay
	switch {
	case relay == nil:
		return errors.New("there is no X relay; see --x-relay and 'status'")
	case relay.Authorise() == "":
		return errors.New("--x-relay=host asks for no cookie")
	}
	if env.Link.Sharing.Hub() != nil {
		env.Print.Warn("guests see the echo of this line, and with the cookie one who is on the server can use your display")
	}
	return env.session().Type([]byte(relay.Authorise() + "\r"))
}
