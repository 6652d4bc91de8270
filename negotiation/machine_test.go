package negotiation

import (
	"testing"

	"pgregory.net/rapid"
)

// The rows restate RFC 1143 section 7, independently of the tables under test.
func TestEveryTransitionOfRFC1143(t *testing.T) {
	type state struct{ name, queue string }
	states := map[state]qState{
		{"NO", ""}: no, {"YES", ""}: yes,
		{"WANTNO", "EMPTY"}: wantNo, {"WANTNO", "OPPOSITE"}: wantNoThenYes,
		{"WANTYES", "EMPTY"}: wantYes, {"WANTYES", "OPPOSITE"}: wantYesThenNo,
	}
	rows := []struct {
		from     state
		stimulus string
		to       state
		sends    answer
	}{
		{state{"NO", ""}, "peer yes", state{"YES", ""}, sendYes},
		{state{"NO", ""}, "peer yes, unwelcome", state{"NO", ""}, sendNo},
		{state{"YES", ""}, "peer yes", state{"YES", ""}, sendNothing},
		{state{"WANTNO", "EMPTY"}, "peer yes", state{"NO", ""}, sendNothing},
		{state{"WANTNO", "OPPOSITE"}, "peer yes", state{"YES", ""}, sendNothing},
		{state{"WANTYES", "EMPTY"}, "peer yes", state{"YES", ""}, sendNothing},
		{state{"WANTYES", "OPPOSITE"}, "peer yes", state{"WANTNO", "EMPTY"}, sendNo},
		{state{"NO", ""}, "peer no", state{"NO", ""}, sendNothing},
		{state{"YES", ""}, "peer no", state{"NO", ""}, sendNo},
		{state{"WANTNO", "EMPTY"}, "peer no", state{"NO", ""}, sendNothing},
		{state{"WANTNO", "OPPOSITE"}, "peer no", state{"WANTYES", "EMPTY"}, sendYes},
		{state{"WANTYES", "EMPTY"}, "peer no", state{"NO", ""}, sendNothing},
		{state{"WANTYES", "OPPOSITE"}, "peer no", state{"NO", ""}, sendNothing},
		{state{"NO", ""}, "ask yes", state{"WANTYES", "EMPTY"}, sendYes},
		{state{"YES", ""}, "ask yes", state{"YES", ""}, sendNothing},
		{state{"WANTNO", "EMPTY"}, "ask yes", state{"WANTNO", "OPPOSITE"}, sendNothing},
		{state{"WANTNO", "OPPOSITE"}, "ask yes", state{"WANTNO", "OPPOSITE"}, sendNothing},
		{state{"WANTYES", "EMPTY"}, "ask yes", state{"WANTYES", "EMPTY"}, sendNothing},
		{state{"WANTYES", "OPPOSITE"}, "ask yes", state{"WANTYES", "EMPTY"}, sendNothing},
		{state{"NO", ""}, "ask no", state{"NO", ""}, sendNothing},
		{state{"YES", ""}, "ask no", state{"WANTNO", "EMPTY"}, sendNo},
		{state{"WANTNO", "EMPTY"}, "ask no", state{"WANTNO", "EMPTY"}, sendNothing},
		{state{"WANTNO", "OPPOSITE"}, "ask no", state{"WANTNO", "EMPTY"}, sendNothing},
		{state{"WANTYES", "EMPTY"}, "ask no", state{"WANTYES", "OPPOSITE"}, sendNothing},
		{state{"WANTYES", "OPPOSITE"}, "ask no", state{"WANTYES", "OPPOSITE"}, sendNothing},
	}
	for _, row := range rows {
		for side, verbs := range map[Side][4]Command{Local: {DO, DONT, WILL, WONT}, Remote: {WILL, WONT, DO, DONT}} {
			e, option := NewEngine(Profile{}), SuppressGoAhead
			if row.stimulus == "peer yes, unwelcome" {
				option = 200
			}
			e.states[side][option] = states[row.from]
			switch row.stimulus {
			case "ask yes", "ask no":
				e.Request(side, option, row.stimulus == "ask yes")
			case "peer no":
				e.Handle(Event{Kind: EventOption, Command: verbs[1], Option: option})
			default:
				e.Handle(Event{Kind: EventOption, Command: verbs[0], Option: option})
			}
			want := map[answer][]byte{
				sendYes: {255, byte(verbs[2]), byte(option)},
				sendNo:  {255, byte(verbs[3]), byte(option)},
			}[row.sends]
			if got := e.Output(); e.states[side][option] != states[row.to] || string(got) != string(want) {
				t.Errorf("side %d, %v, %s: state %d and % X, want %v and % X", side,
					row.from, row.stimulus, e.states[side][option], got, row.to, want)
			}
		}
	}
}

func TestTwoMachinesFallSilentAndAgree(t *testing.T) {
	check(t, func(t *rapid.T) {
		engines := [2]*Engine{NewEngine(Profile{}), NewEngine(Profile{})}
		var inFlight [2][]byte // towards each engine
		deliver := func(to int) {
			ev, rest := new(Decoder).Next(inFlight[to])
			engines[to].Handle(ev)
			inFlight[to], inFlight[1-to] = rest, append(inFlight[1-to], engines[to].Output()...)
		}
		options := []Option{Binary, Echo, 200}
		for range rapid.IntRange(0, 60).Draw(t, "steps") {
			who := rapid.IntRange(0, 1).Draw(t, "who")
			if rapid.Bool().Draw(t, "deliver") {
				deliver(who)
				continue
			}
			engines[who].NoteInput()
			engines[who].Request(Side(rapid.IntRange(0, 1).Draw(t, "side")),
				rapid.SampledFrom(options).Draw(t, "option"), rapid.Bool().Draw(t, "on"))
			inFlight[1-who] = append(inFlight[1-who], engines[who].Output()...)
		}
		for rounds := 0; len(inFlight[0])+len(inFlight[1]) > 0; rounds++ {
			if rounds > 200 {
				t.Fatal("they are still talking")
			}
			deliver(rounds % 2)
		}
		for _, o := range options {
			for i, e := range engines {
				if mine, theirs := e.states[Local][o], engines[1-i].states[Remote][o]; mine != theirs || mine > yes {
					t.Fatalf("%v ends in states %d and %d", o, mine, theirs)
				}
			}
		}
	})
}
