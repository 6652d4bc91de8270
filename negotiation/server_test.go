package negotiation

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// pair is a client and a server, with the bytes on their way to each.
type pair struct {
	engines  [2]*Engine
	inFlight [2][]byte
}

func (p *pair) collect() {
	for i, e := range p.engines {
		p.inFlight[1-i] = append(p.inFlight[1-i], e.Output()...)
	}
}

func (p *pair) deliver(to int) {
	var ev Event
	ev, p.inFlight[to] = new(Decoder).Next(p.inFlight[to])
	p.engines[to].Handle(ev)
	p.collect()
}

func (p *pair) settle(t *rapid.T) {
	p.collect()
	for rounds := 0; len(p.inFlight[0])+len(p.inFlight[1]) > 0; rounds++ {
		if rounds > 1000 {
			t.Fatal("they are still talking")
		}
		p.deliver(rounds % 2)
	}
}

func drawProfile(t *rapid.T) Profile {
	text := rapid.SampledFrom([]string{"", "a", "b\xff\x01"})
	return Profile{
		TTYLoc: rapid.SampledFrom([]*TTYLocNumber{nil, {Line: 3}, {[4]byte{10, 255, 0, 1}, 0xFFFFFFFF}}).Draw(t,
			"number"),
		Location: text.Draw(t, "location"), Display: text.Draw(t, "display"),
		Environment: []Variable{{"X", "y"}, {"USER", text.Draw(t, "user")}},
		Linemode:    true, OfferLocation: rapid.Bool().Draw(t, "offer"),
	}
}

func TestAClientAndAServerSettleAndAgree(t *testing.T) {
	asked := []Option{TTYLoc, SendLocation, XDisplayLoc, NewEnviron}
	check(t, func(t *rapid.T) {
		client := NewEngine(drawProfile(t))
		server := NewServerWith(ServerOptions{Local: []Option{Logout}, Remote: callerOptions})
		p := pair{engines: [2]*Engine{client, server}}
		if rapid.Bool().Draw(t, "opens") {
			client.Open()
		}
		for range rapid.IntRange(0, 40).Draw(t, "steps") {
			switch step := rapid.IntRange(0, 4).Draw(t, "step"); step {
			case 0, 1:
				p.deliver(step)
			case 2:
				client.SetProfile(drawProfile(t))
			case 3:
				server.Request(Remote, rapid.SampledFrom(asked).Draw(t, "option"), rapid.Bool().Draw(t, "on"))
			case 4:
				server.Request(Local, Echo, rapid.Bool().Draw(t, "echo"))
			}
			client.NoteInput()
			server.NoteInput()
			p.collect()
		}
		p.settle(t)
		for o := range 256 {
			for _, side := range []Side{Local, Remote} {
				if mine, theirs := client.states[side][o], server.states[1-side][o]; mine != theirs || mine > yes {
					t.Fatalf("%v ends in states %d and %d", Option(o), mine, theirs)
				}
			}
		}
		for _, o := range asked {
			server.Request(Remote, o, true)
			server.Query(o)
		}
		p.settle(t)
		profile := client.Profile()
		want := Caller{profile.TTYLoc, profile.Location, profile.Display, profile.Environment[1].Value}
		if got := server.Caller(); !reflect.DeepEqual(got, want) || slices.ContainsFunc(asked, server.awaits) {
			t.Fatalf("the server has %+v, not %+v", got, want)
		}
	})
}
