package client

import (
	"testing"

	"gotelnet/negotiation"
)

var withLinemode = Config{Profile: negotiation.Profile{Linemode: true, Width: 80, Height: 24}}

func TestEnterFollowsTheMode(t *testing.T) {
	characters, binary := will(negotiation.SuppressGoAhead), do(negotiation.Binary)
	for server, want := range map[string]string{
		"x": "\r\n", characters: "\r\x00", binary: "\n", characters + binary: "\r",
	} {
		withServer(t, Config{}, func(t *testing.T, p *pair) {
			p.serverSays(server)
			p.sent.take()
			p.types("\r")
			same(t, p.sent.take(), want)
		})
	}
}

func TestTheModeFollowsTheServer(t *testing.T) {
	withServer(t, withLinemode, func(t *testing.T, p *pair) {
		same(t, p.Mode().Width, 0)
		same(t, p.Mode().Flow.Local, true)
		p.serverSays(do(negotiation.WindowSize) + do(negotiation.Linemode) + sub(negotiation.Linemode, "\x01\x00"))
		same(t, p.Mode().Width, 80)
		same(t, p.Mode().Line, false)
		same(t, p.Mode().Flow.Local, false)
	})
}

func TestRequestingAutomaticEditingSendsNothing(t *testing.T) {
	withServer(t, withLinemode, func(t *testing.T, p *pair) {
		p.serverSays(will(negotiation.Echo) + will(negotiation.SuppressGoAhead))
		p.sent.take()
		p.RequestEditing(EditingAuto)
		same(t, p.sent.take(), "")
	})
}

func TestRequestingCharactersLeavesLinemode(t *testing.T) {
	withServer(t, withLinemode, func(t *testing.T, p *pair) {
		p.serverSays(do(negotiation.Linemode))
		p.sent.take()
		p.RequestEditing(EditingCharacter)
		same(t, p.sent.take(),
			do(negotiation.SuppressGoAhead)+option(negotiation.WONT, negotiation.Linemode)+do(negotiation.Echo))
	})
}
