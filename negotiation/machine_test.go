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
		{state{"NO", ""}, "peer yes", state{"YES", ""}, sayYes},
		{state{"NO", ""}, "peer yes, unwelcome", state{"NO", ""}, sayNo},
		{state{"YES", ""}, "peer yes", state{"YES", ""}, sayNothing},
		{state{"WANTNO", "EMPTY"}, "peer yes", state{"NO", ""}, sayNothing},
		{state{"WANTNO", "OPPOSITE"}, "peer yes", state{"YES", ""}, sayNothing},
		{state{"WANTYES", "EMPTY"}, "peer yes", state{"YES", ""}, sayNothing},
		{state{"WANTYES", "OPPOSITE"}, "peer yes", state{"WANTNO", "EMPTY"}, sayNo},
		{state{"NO", ""}, "peer no", state{"NO", ""}, sayNothing},
		{state{"YES", ""}, "peer no", state{"NO", ""}, sayNo},
		{state{"WANTNO", "EMPTY"}, "peer no", state{"NO", ""}, sayNothing},
		{state{"WANTNO", "OPPOSITE"}, "peer no", state{"WANTYES", "EMPTY"}, sayYes},
		{state{"WANTYES", "EMPTY"}, "peer no", state{"NO", ""}, sayNothing},
		{state{"WANTYES", "OPPOSITE"}, "peer no", state{"NO", ""}, sayNothing},
		{state{"NO", ""}, "ask yes", state{"WANTYES", "EMPTY"}, sayYes},
		{state{"YES", ""}, "ask yes", state{"YES", ""}, sayNothing},
		{state{"WANTNO", "EMPTY"}, "ask yes", state{"WANTNO", "OPPOSITE"}, sayNothing},
		{state{"WANTNO", "OPPOSITE"}, "ask yes", state{"WANTNO", "OPPOSITE"}, sayNothing},
		{state{"WANTYES", "EMPTY"}, "ask yes", state{"WANTYES", "EMPTY"}, sayNothing},
		{state{"WANTYES", "OPPOSITE"}, "ask yes", state{"WANTYES", "EMPTY"}, sayNothing},
		{state{"NO", ""}, "ask no", state{"NO", ""}, sayNothing},
		{state{"YES", ""}, "ask no", state{"WANTNO", "EMPTY"}, sayNo},
		{state{"WANTNO", "EMPTY"}, "ask no", state{"WANTNO", "EMPTY"}, sayNothing},
		{state{"WANTNO", "OPPOSITE"}, "ask no", state{"WANTNO", "EMPTY"}, sayNothing},
		{state{"WANTYES", "EMPTY"}, "ask no", state{"WANTYES", "OPPOSITE"}, sayNothing},
		{state{"WANTYES", "OPPOSITE"}, "ask no", state{"WANTYES", "OPPOSITE"}, sayNothing},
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
			want := map[answer][]byte{sayYes: {255, byte(verbs[2]), byte(option)}, sayNo: {255, byte(verbs[3]), byte(option)}}[row.sends]
			if got := e.Output(); e.states[side][option] != states[row.to] || string(got) != string(want) {
				t.Errorf("side %d, %v, %s: state %d and % X, want %v and % X", side, row.from, row.stimulus, e.states[side][option], got, row.to, want)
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
			engines[who].Request(Side(rapid.IntRange(0, 1).Draw(t, "side")), rapid.SampledFrom(options).Draw(t, "option"), rapid.Bool().Draw(t, "on"))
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
