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
	sendNothing answer = iota
	sendYes
	sendNo
)

type transition struct {
	next qState
	send answer
}

// One table per stimulus serves both sides of every option.
var (
	onPeerYes = [...]transition{
		no:            {yes, sendYes}, // only for an option that we accept
		yes:           {yes, sendNothing},
		wantNo:        {no, sendNothing},
		wantNoThenYes: {yes, sendNothing},
		wantYes:       {yes, sendNothing},
		wantYesThenNo: {wantNo, sendNo},
	}
	onPeerNo = [...]transition{
		no:            {no, sendNothing},
		yes:           {no, sendNo},
		wantNo:        {no, sendNothing},
		wantNoThenYes: {wantYes, sendYes},
		wantYes:       {no, sendNothing},
		wantYesThenNo: {no, sendNothing},
	}
	onAskYes = [...]transition{
		no:            {wantYes, sendYes},
		yes:           {yes, sendNothing},
		wantNo:        {wantNoThenYes, sendNothing},
		wantNoThenYes: {wantNoThenYes, sendNothing},
		wantYes:       {wantYes, sendNothing},
		wantYesThenNo: {wantYes, sendNothing},
	}
	onAskNo = [...]transition{
		no:            {no, sendNothing},
		yes:           {wantNo, sendNo},
		wantNo:        {wantNo, sendNothing},
		wantNoThenYes: {wantNo, sendNothing},
		wantYes:       {wantYesThenNo, sendNothing},
		wantYesThenNo: {wantYesThenNo, sendNothing},
	}
)

// receive is the transition for the peer's WILL or DO (on) or WONT or DONT.
func (q qState) receive(on, acceptable bool) transition {
	switch {
	case !on:
		return onPeerNo[q]
	case q == no && !acceptable:
		return transition{no, sendNo}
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
