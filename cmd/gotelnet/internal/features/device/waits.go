package device

import "time"

// wait is how long a device must be quiet before something is believed. It is a number of round
// trips, but never less than a floor.
type wait struct {
	roundTrips float64
	floor      time.Duration
}

var (
	atOnce = wait{}
	// firstLine is for a prompt that is all that a device has shown.
	firstLine = wait{0, 10 * time.Millisecond}
	// splitRead allows for a line that the network has cut in two.
	splitRead = wait{0.1, 30 * time.Millisecond}
	// brief is for a line that has the expected shape of a question, a pager or a prompt.
	brief = wait{0.25, 100 * time.Millisecond}
	// settle is for a line that is likely to be complete, but unlike any before it.
	settle = wait{0.5, 250 * time.Millisecond}
	// getty is how long a console may be silent before it is taken for a login that waits for the user's name.
	getty = wait{1.5, 700 * time.Millisecond}
	// doubt is for a line that could well be output that has paused. TCP can pause for a round trip.
	doubt = wait{1.5, time.Second}
	// unlikely is for what looks like a prompt where none is expected.
	unlikely = wait{2, 2 * time.Second}
	// noAnswer shows that a key is being ignored. Its floor covers a round trip that is not measured yet.
	noAnswer = wait{3, 3 * time.Second}
	// slowLogin is how long a terminal that has echoed our keys gets to start its login.
	slowLogin = wait{0, 3 * time.Second}
	// bootSilence is how long a board that is booting is left alone.
	bootSilence = wait{3, 5 * time.Second}
	// rebootSilence is the same during a reboot, which is known to end in a prompt.
	rebootSilence = wait{3, 20 * time.Second}
	// pasteStall is how long a pasted line may bring no prompt before the user is told.
	pasteStall = wait{3, 5 * time.Second}
	// slack is added to the user's time limit, so that a slow link does not use it up.
	slack = wait{3, 0}
)

func (w wait) on(roundTrip time.Duration) time.Duration {
	return max(time.Duration(w.roundTrips*float64(roundTrip)), w.floor)
}

func longer(a, b wait) wait {
	if b.floor > a.floor {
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
