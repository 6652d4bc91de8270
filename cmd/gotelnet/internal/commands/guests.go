package commands

import (
	"errors"
	"strconv"

	"gotelnet/cmd/gotelnet/internal/features/share"
	"gotelnet/cmd/gotelnet/internal/words"
	"gotelnet/negotiation"
)

func (env guestEnv) hub() (*share.Hub, error) {
	if hub := env.Sharing.Hub(); hub != nil {
		return hub, nil
	}
	return nil, errors.New("the connection is not shared; 'set share PORT' lets guests in")
}

// who lists the owner and the guests. If this client shares nothing, it sends AYT, which a sharing
// gotelnet answers with its own listing.
func who(common *Env) error {
	env := common.forGuests()
	hub, err := env.hub()
	if err != nil && env.connection != nil && !env.connection.Raw {
		speaksTelnet := false
		env.connection.Negotiate(func(e *negotiation.Engine) { speaksTelnet = e.Active() })
		if !speaksTelnet { // Every shared console negotiates. On a plain service, AYT would spoil the next command.
			return errors.New("this is no shared console, so nothing was sent; 'set share PORT' lets guests in here")
		}
		return env.sendCommand(negotiation.AYT)
	}
	if err == nil {
		err = env.Refresh()
	}
	if err == nil {
		hub.Touch()
		env.Print.Say("%s", hub.Who())
	}
	return err
}

// toGuest is the parser of a command that does something to one guest.
func toGuest(outcome string, do func(*share.Hub, int) error) func(*Command, words.Line) (Step, error) {
	return func(c *Command, line words.Line) (Step, error) {
		number, err := strconv.Atoi(line.Word(0))
		if err != nil || line.Len() != 1 {
			return Step{}, usage(c.Name, c.Args)
		}
		return Step{run: func(env *Env) error {
			hub, err := env.forGuests().hub()
			if err == nil {
				err = do(hub, number)
			}
			if err == nil {
				env.confirm("Guest %d %s.", number, outcome)
			}
			return err
		}}, nil
	}
}
