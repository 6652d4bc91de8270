package device

import (
	"bytes"
	"errors"
	"time"

	"gotelnet/term"
)

// On a port with no Telnet, Enter is CR LF, which a line service needs. A serial console takes that for two
// presses, and U-Boot repeats its last command at the second. So the first line holds its LF back, to see
// whether the far end is such a console.

// barePort is a Port that can tell whether its Enter is such a guess.
type barePort interface {
	// GuessesEnter reports whether Enter is CR LF only because neither the server nor the user has said anything.
	GuessesEnter() bool
}

// enterKind is what has been found out about Enter.
type enterKind uint8

const (
	untestedEnter enterKind = iota
	portsEnter
	enterIsCR
)

// echoStart is how long a console may take to begin its echo.
var echoStart = wait{1.5, 200 * time.Millisecond}

// transmit sends keys, with the Enter that suits the far end.
func (l *link) transmit(k keys) error {
	port, isBare := l.port.(barePort)
	switch {
	case !k.enter || l.enter == portsEnter || !isBare || !port.GuessesEnter():
	case l.enter == enterIsCR:
		return l.port.Send([]byte(k.text+"\r"), false)
	case k.text != "" && k.secret == "": // Only an echo can tell.
		return l.testEnter(k.text)
	}
	return l.port.Send([]byte(k.text), k.enter)
}

// testEnter sends a line that ends in CR. If the far end does not echo it and begin a new line, LF follows.
func (l *link) testEnter(line string) error {
	if err := l.port.Send([]byte(line+"\r"), false); err != nil {
		return err
	}
	if err := l.retry(l.port.AwaitPacing); err != nil {
		return err
	}
	const mostBesidesEcho = 1 << 10
	var heard []byte
	defer func() { l.unread = heard }()
	for began := time.Now(); len(heard) < len(line)+mostBesidesEcho; {
		patience := echoStart
		if len(heard) > 0 && !bytes.Contains(heard, []byte{'\n'}) { // An echo may be under way.
			patience = uncertainWait
		}
		output, err := l.take(patience.on(l.roundTrip) - time.Since(began))
		if len(output) == 0 && !errors.Is(err, errResumed) {
			break // The dialogue meets any failure too.
		}
		if heard = append(heard, output...); echoesLine(heard, line) {
			l.enter = enterIsCR
			return nil
		}
	}
	l.enter = portsEnter
	return l.port.Send([]byte{'\n'}, false)
}

// echoesLine reports whether output shows a line and its end. A line editor may put escape sequences between them.
func echoesLine(output []byte, line string) bool {
	shown := bytes.ReplaceAll(new(term.Stripper).Append(nil, output), []byte{'\r'}, nil)
	return bytes.Contains(shown, []byte(line+"\n"))
}
