package negotiation

import "testing"

// A peer that keeps no state answers each thing that we send with what led to it.
func TestEveryLoopDiesDown(t *testing.T) {
	acknowledge := func(ev Event) []byte {
		answer := map[Command]Command{DO: WILL, DONT: WONT, WILL: DO, WONT: DONT}[ev.Command]
		if ev.Kind == EventSub {
			return appendSub(nil, ev.Option, []byte{codeSend})
		}
		return AppendOption(nil, answer, ev.Option)
	}
	for code := range 256 {
		for _, verbs := range [][]Command{{WILL, WONT, WILL}, {DO, DONT, DO}, {DO}} {
			e := NewEngine(Profile{
				TTYLoc:   &TTYLocNumber{},
				Location: "x",
				Display:  "x:0",
				Linemode: true,
				Compress: true,
			})
			said := []byte{}
			for _, verb := range verbs {
				said = AppendOption(said, verb, Option(code))
			}
			said = appendSub(said, Option(code), []byte{codeSend})
			for rounds := 0; len(said) > 0; rounds++ {
				if rounds > 2*maxAnswers {
					t.Fatalf("%v after %v never ends", Option(code), verbs)
				}
				for _, ev := range decodeAll(said) {
					e.Handle(ev)
				}
				said = nil
				for _, ev := range decodeAll(e.Output()) {
					said = append(said, acknowledge(ev)...)
				}
			}
		}
	}
}

func TestPasswordPromptsCanSwitchEchoAnyNumberOfTimes(t *testing.T) {
	e := NewEngine(Profile{})
	for range 1000 {
		e.Handle(Event{Kind: EventOption, Command: WILL, Option: Echo})
		e.NoteProgress()
		e.Handle(Event{Kind: EventOption, Command: WONT, Option: Echo})
		if got := string(e.Output()); got != "\xff\xfd\x01\xff\xfe\x01" {
			t.Fatalf("got %q", got)
		}
	}
}
