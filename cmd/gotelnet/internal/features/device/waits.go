package device

import "time"

// wait is how long a device must be quiet before something is believed. It is a number of round
// trips, but never less than min.
type wait struct {
	roundTrips float64
	min        time.Duration
}

var (
	atOnce = wait{}
	// firstLineWait is for a prompt that is all that a device has shown.
	firstLineWait = wait{0, 10 * time.Millisecond}
	// splitReadWait allows for a line that the network has cut in two.
	splitReadWait = wait{0.1, 30 * time.Millisecond}
	// briefWait is for a line that has the expected shape of a question, a pager or a prompt.
	briefWait = wait{0.25, 100 * time.Millisecond}
	// settleWait is for a line that is likely to be complete, but unlike any before it.
	settleWait = wait{0.5, 250 * time.Millisecond}
	// gettyWait is how long a console may be silent before it is taken for a login that waits for the user's name.
	gettyWait = wait{1.5, 700 * time.Millisecond}
	// uncertainWait is for a line that could well be output that has paused. TCP can pause for a round trip.
	uncertainWait = wait{1.5, time.Second}
	// unlikelyWait is for what looks like a prompt where none is expected.
	unlikelyWait = wait{2, 2 * time.Second}
	// noAnswerWait shows that a key is being ignored. Its minimum covers a round trip that is not measured yet.
	noAnswerWait = wait{3, 3 * time.Second}
	// slowLoginWait is how long a terminal that has echoed our keys gets to start its login.
	slowLoginWait = wait{0, 3 * time.Second}
	// bootSilenceWait is how long a board that is booting is left alone.
	bootSilenceWait = wait{3, 5 * time.Second}
	// rebootSilenceWait is the same during a reboot, which is known to end in a prompt.
	rebootSilenceWait = wait{3, 20 * time.Second}
	// pasteStallWait is how long a pasted line may bring no prompt before the user is told.
	pasteStallWait = wait{3, 5 * time.Second}
	// slack is added to the user's time limit, so that a slow link does not use it up.
	slack = wait{3, 0}
)

func (w wait) on(roundTrip time.Duration) time.Duration {
	return max(time.Duration(w.roundTrips*float64(roundTrip)), w.min)
}

func longer(a, b wait) wait {
	if b.min > a.min {
		return b
	}
	return a
}

const (
	// DefaultRebootTimeout is how long a device may take to come back.
	DefaultRebootTimeout = 3 * time.Minute
	// maxRoundTrip keeps one slow answer from stretching every wait.
	maxRoundTrip = 5 * time.Second
	// logPatience is how many time limits a command gets while only the console's own messages come.
	logPatience = 3

	// maxUpperLines is how many lines of a prompt may come before its last.
	maxUpperLines = 4
	// maxHeld is the most output that is held back, because it may be an echo or a complaint.
	maxHeld = 64 << 10
	// maxLogLines is how many log lines may follow a prompt without hiding it.
	maxLogLines = 200
	// longCommand is how many bytes nearly every command line takes. IOS and many boot loaders take little more.
	longCommand = 250
	// maxTerminalLine is how many bytes of a line Linux keeps for a program that has no line editor. It echoes the rest.
	maxTerminalLine = 4095
	// oneRead is how many bytes a reply may have and still be likely to come in one piece.
	oneRead = 4 << 10
	// maxConfirmations is how many lines of one listing may be taken for its end.
	maxConfirmations = 64
	// longReply is how many bytes make a reply likely to hold a line that looks like a prompt.
	longReply = 300

	// maxLoginKeys ends a login at a device that never accepts what it is given.
	maxLoginKeys = 32
	// maxEmptyPasswords is how many tries a login usually allows before it asks for the name again.
	maxEmptyPasswords = 3
)
