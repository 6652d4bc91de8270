package negotiation

// qState is a state of RFC 1143 section 7, with the queue bit folded in.
type qState uint8

const (
	no qState = iota
	yes
	wantNo
	wantNoThenYes
	wantYes
	wantYesThenNo
)

// answer is what a transition sends: WILL or DO, WONT or DONT, or nothing.
type answer uint8

const (
	sayNothing answer = iota
	sayYes
	sayNo
)

type transition struct {
	next qState
	say  answer
}

// One table per stimulus serves both sides of every option.
var (
	onPeerYes = [...]transition{
		no:            {yes, sayYes}, // only for an option that we accept
		yes:           {yes, sayNothing},
		wantNo:        {no, sayNothing},
		wantNoThenYes: {yes, sayNothing},
		wantYes:       {yes, sayNothing},
		wantYesThenNo: {wantNo, sayNo},
	}
	onPeerNo = [...]transition{
		no:            {no, sayNothing},
		yes:           {no, sayNo},
		wantNo:        {no, sayNothing},
		wantNoThenYes: {wantYes, sayYes},
		wantYes:       {no, sayNothing},
		wantYesThenNo: {no, sayNothing},
	}
	onAskYes = [...]transition{
		no:            {wantYes, sayYes},
		yes:           {yes, sayNothing},
		wantNo:        {wantNoThenYes, sayNothing},
		wantNoThenYes: {wantNoThenYes, sayNothing},
		wantYes:       {wantYes, sayNothing},
		wantYesThenNo: {wantYes, sayNothing},
	}
	onAskNo = [...]transition{
		no:            {no, sayNothing},
		yes:           {wantNo, sayNo},
		wantNo:        {wantNo, sayNothing},
		wantNoThenYes: {wantNo, sayNothing},
		wantYes:       {wantYesThenNo, sayNothing},
		wantYesThenNo: {wantYesThenNo, sayNothing},
	}
)

// hear is the transition for the peer's WILL or DO (on) or WONT or DONT.
func (q qState) hear(on, acceptable bool) transition {
	switch {
	case !on:
		return onPeerNo[q]
	case q == no && !acceptable:
		return transition{no, sayNo}
	}
	return onPeerYes[q]
}

// ask is the transition for our own wish to switch the option on or off.
func (q qState) ask(on bool) transition {
	if on {
		return onAskYes[q]
	}
	return onAskNo[q]
}
