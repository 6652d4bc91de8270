package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const ctrlT, ctrlW = "\x14", "\x17"

var ayt, brk = telnet("AYT"), telnet("BRK")

// located is what a guest sends to say where it is.
func located(where string) string { return telnet("WILL SEND-LOCATION") + sub("SEND-LOCATION", where) }

func TestGuestsTakeTurnsAndEveryoneIsTold(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--share-turns", "--log", "log", "--log-events")
	first, second := o.join(t, located("Bench 1")), o.join(t, located("Bench 2"))
	first.Await("[gotelnet: guest 2 has joined: from 127.0.0.1, Bench 2]\r\n")
	first.Send("lost" + ctrlT + "a" + ctrlT + ctrlW + brk)
	o.server.Next("a" + ctrlT + ctrlW + brk)
	second.Await("guest 1 has taken the keys: from 127.0.0.1, Bench 1")
	second.Send(brk + ctrlW)
	second.Match(`\n1 .* types\r\n +Bench 1\r\n2 .* watches`)
	second.Send(ctrlT + "b")
	o.server.Next("b")
	first.Send("lost" + ayt)
	first.Match(`\n2 .* types`)
	o.Command("grant 1")
	second.Await("guest 1 may type")
	second.Send("lost")
	hasRead(second)
	first.Send("c")
	o.server.Next("c")
	second.Close()
	first.Await("guest 2 has left")
	o.server.Send("r1>")
	o.server.Close()
	o.Exit(0)
	events := []string{
		"connected to", "guest 1 has joined.*Bench 1", "guest 2 has joined",
		"guest 1 has taken", "guest 1 has sent BREAK",
		"guest 2 has taken", "guest 1 may type", "guest 2 has left", "the link is down",
	}
	want := `^(r1>\n)?\[20[^ ]+\] \[gotelnet: ` + strings.Join(events, `.*\]\n(r1>\n)?\[20[^ ]+\] \[gotelnet: `)
	rig.Equal(t, o.File("log"), regexp.MustCompile(want).MatchString(o.File("log")), true)
}

func TestANoticeWaitsForAGapInTheOutput(t *testing.T) {
	t.Parallel()
	for name, halves := range map[string][2]string{
		"a sequence":           {"\x1b[3", "1mred"},
		"a character":          {"\xc3", "\xa9"},
		"the alternate screen": {"\x1b[?1049hvi\r\n", "\x1b[24;1H\x1b[?1049l$ "},
		"a vt100's editor":     {"\x1b[H\x1b[Jtext\r\n~\x1b[1;1H", "\x1b[24;1H\r\n$ "},
	} {
		parallel(t, name, func(t *testing.T) {
			o := owner{}
			o.Process, o.server = connect(t, onPty, "--share", "0", "--share-code", shareCode)
			o.Err = rig.Collect(t, "terminal", strings.NewReader(o.Out.All()))
			o.awaitSharing()
			o.Err = o.Out
			o.server.CharacterMode()
			watcher := o.join(t, "")
			o.server.Send(halves[0])
			watcher.Next(halves[0])
			late := o.knock(t)
			late.Send(shareCode + "\n")
			late.Await("[gotelnet: ")
			hasRead(late) // The owner's notice is queued before this guest's next input is read.
			o.server.Send(halves[1])
			watcher.Next(halves[1] + "\r\n[gotelnet: guest 2 has joined")
			o.Out.Await(halves[0] + halves[1] + "\r\ngotelnet: guest 2 has joined")
		})
	}
}

func TestGuestsGetWhatATelnetServerGives(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--share-write")
	guest := o.join(t, telnet("DO ECHO, DO SGA"))
	for _, pair := range [][2]string{
		{"DONT ECHO, DONT SGA", "WONT ECHO, WONT SGA"},
		{"DO ECHO, DO SGA", "WILL ECHO, WILL SGA"},
		{"WILL SGA", "DO SGA"},
	} {
		guest.Send(telnet(pair[0]))
		guest.Next(telnet(pair[1]))
	}
	o.server.Send("a\r\x00b\r\nc\r\x00")
	guest.Next("a\r\x00b\r\nc\r\x00")
	guest.Send(telnet("DO BINARY, WILL BINARY"))
	guest.Next(telnet("WILL BINARY, DO BINARY"))
}

func TestOnlyOneTerminalAnswersAQuery(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--share-write")
	first, second := o.join(t, ""), o.join(t, "")
	first.Send("\x1b[24;80R")
	o.server.Next("\x1b[24;80R")
	second.Send("\x1b[50;132R\x1b[A")
	o.server.Next("\x1b[A")
	o.Type("\x1b[30;100Rx")
	o.server.Next("x")
}

func TestNothingCarriesOverToAnotherHost(t *testing.T) {
	t.Parallel()
	a, b := rig.Listen(t), rig.Listen(t)
	o := owner{Process: start(t, onPipes, "--share", "0", "--share-code", shareCode)}
	o.Type("open 127.0.0.1 " + a.Port + "\n")
	o.awaitSharing()
	a.Peer().Send("secret of a\r\n")
	guest := o.join(t, "")
	o.Type("\x1dgrant 1\n\x1dclose\nopen 127.0.0.1 " + b.Port + "\n")
	guest.Await("another host")
	guest.Send(ctrlW)
	guest.Await("watches")
	rig.Lacks(t, o.join(t, "").All(), "secret")
}

func TestThePromptHoldsBackOnlyTheOwnersScreen(t *testing.T) {
	t.Parallel()
	o := startOwner(t, rig.Program{Home: rig.Home(t, "p", "127.0.0.1 Old room")}, "--log", "log", "--places", "p")
	guest := o.join(t, "")
	o.Type("\x1d")
	o.Out.Await("telnet> ")
	o.server.Send("meanwhile\r\n")
	guest.Next("meanwhile\r\n")
	rig.Equal(t, "log", o.File("log"), "meanwhile\r\n")
	rig.Check(t, os.WriteFile(filepath.Join(o.Home, "p"), []byte("127.0.0.1 The new room"), 0o600))
	o.Type("who\n")
	rig.Contains(t, o.Out.Await("meanwhile"), "The new room")
}

func TestATransferGetsWhatCameWhileThePromptWasUp(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	p, server := connect(t, onPipes, "--log", "log", "-e", "^]")
	p.Type("\x1d")
	p.Out.Await("telnet> ")
	server.Ask("early")
	p.Type("pipe head -c 5\n")
	server.Await("early")
}

func TestWhoAtAGuestsPromptAsksTheOwner(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPipes)
	server.CharacterMode()
	p.Command("who")
	server.Next(ayt)
}

func TestCtrlTDoesNothingWithoutTurns(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes)
	guest := o.join(t, "")
	guest.Send(ctrlT + "lost")
	hasRead(guest)
	o.server.Exchange("", "")
}

func TestChangingTheRulesTakesTheKeysBack(t *testing.T) {
	t.Parallel()
	for change, news := range map[string]string{
		"unset share-write": "only if the owner lets them",
		"set share-turns":   "guests take turns",
	} {
		o := startOwner(t, onPipes, "--share-write")
		guest := o.join(t, "")
		guest.Send("a")
		o.server.Next("a")
		o.Command(change)
		guest.Await(news)
		guest.Send("lost")
		hasRead(guest)
		o.server.Exchange("", "")
	}
}

func TestAGrantOutlastsADropButNotAnotherHost(t *testing.T) {
	t.Parallel()
	first, second := rig.Listen(t), rig.Listen(t)
	o := owner{Process: start(t, onPipes, "--share", "0", "--share-code", shareCode, "--reconnect", "--add-cr")}
	o.Type("open 127.0.0.1 " + first.Port + "\n")
	o.server = first.Peer()
	o.awaitSharing()
	guest := o.join(t, "")
	o.Command("grant 1")
	guest.Await("may type")
	o.server.Send("bare\n")
	guest.Await("bare\r\n")
	o.server.Close()
	guest.Await("the link is back up")
	guest.Send("a")
	first.Peer().Next("a")
	o.Command("close")
	guest.Await("closed by the owner")
	guest.Send(ayt + "lost")
	guest.Await("the link is down: closed by the owner")
	o.Type("open 127.0.0.1 " + second.Port + "\n")
	guest.Await("grants have ended")
	guest.Send("lost")
	hasRead(guest)
	second.Peer().Exchange("", "")
}

func TestAGuestWhoLogsOutOrNeverGivesTheCodeIsDropped(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes)
	guest := o.join(t, "")
	guest.Send(telnet("DO LOGOUT"))
	o.Err.Await("guest 1 has left")
	stranger := o.knock(t)
	stranger.Send("a\nb\nc\n")
	rig.Lacks(t, stranger.Rest(), "owner")
}

func TestSharingCanBeginAndMoveWhileConnected(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--share-write")
	port := rig.ReservePort(t).Number
	o.Command("set share " + port)
	o.awaitSharing()
	rig.Equal(t, "the port", o.port, port)
	o.join(t, "").Send("k")
	o.server.Next("k")
}

func TestAGuestsBreakOnARawConnectionIsOnlyReported(t *testing.T) {
	t.Parallel()
	var o owner
	o.Process, o.server = connect(t, onPipes, "--raw", "--share", "0", "--share-code", shareCode, "--share-write")
	o.awaitSharing()
	o.join(t, "").Send(telnet("BRK"))
	o.Err.Await("a --raw connection cannot carry it")
}
