package e2e

import (
	"fmt"
	"io"
	"net"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

const shareCode = "open-sesame"

// owner is a client that shares its connection.
type owner struct {
	*rig.Process
	server     *rig.Peer
	host, port string
}

func (o *owner) awaitSharing() {
	found := o.Err.Match(`sharing on ([\d.]+):(\d+)`)
	o.host, o.port = found[1], found[2]
}

func startOwner(t *testing.T, how rig.Program, flags ...string) (o owner) {
	o.Process, o.server = connect(t, how, append(flags, "--share", "0", "--share-code", shareCode)...)
	o.awaitSharing()
	o.server.Ask(telnet("WILL ECHO, WILL SGA"))
	o.server.Ask(telnet("DONT TTYLOC")) // If this offer went unanswered, another would follow a second later.
	return o
}

func (o owner) knock(t *testing.T) *rig.Peer {
	guest := rig.Call(t, "127.0.0.1", o.host+":"+o.port)
	guest.Await("Code: ")
	return guest
}

// join enters as a bare socket that first says hello.
func (o owner) join(t *testing.T, hello string) *rig.Peer {
	guest := o.knock(t)
	guest.Send(hello + shareCode + "\n")
	guest.Await("\r\n\r\n")
	o.Err.Await("has joined")
	return guest
}

// hasRead waits until the owner has dealt with all that a guest has sent.
func hasRead(guest *rig.Peer) {
	for range 2 { // the first answer leaves before the keys beside it are dealt with
		guest.Send(telnet("DO 200"))
		guest.Await(telnet("WONT 200"))
	}
}

func TestAGuestSeesTheLastLinesTheListingAndThenTheServer(t *testing.T) {
	t.Parallel()
	o := startOwner(t, withEnv("USER=ann"), "--location", "Wean 3204", "--size", "90x30")
	for i := range 30 {
		o.server.Send(fmt.Sprintf("line %d\x1b[6n\r\n", i))
	}
	o.server.Send("r1> ")
	o.Out.Await("r1> ")
	o.server.Exchange("", "")
	guest := o.knock(t)
	guest.Send("x\b" + shareCode + "\r\x00")
	guest.Next("\r\nline 10\r\n")
	guest.Await("line 29\r\nr1> \r\nWho ")
	guest.Match(`owner +ann +127.0.0.1 +127.0.0.1 line \w+ +\d+s +types\r\n +Wean 3204\r\n1 +- +127.0.0.1 +- +\d+s +watches\r\n`)
	guest.Match(`^\[gotelnet: the owner's window is 90x30\]\r\n.*Ctrl-W.*\r\n\r\nr1> `)

	o.Command("status")
	o.Out.Await("guests: 1")
	o.Type("secret")
	o.server.Await("secret")
	o.server.Send("a\xff\xffb\x1b[m")
	o.server.Close()
	o.Exit(0)
	rig.Equal(t, "the rest", guest.Await("\r\n[gotelnet: the link is down"), "a\xff\xffb\x1b[m")
	rig.Lacks(t, guest.All()+o.Err.Rest(), shareCode)
}

func TestAGuestTypesOnlyWhenAllowedAndOnlyToTheServer(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes, "--enter", "lf", "--encoding", "latin1", "--char-delay", "1ms")
	guest := o.join(t, "")
	guest.Send("watching\r\n" + telnet("BRK"))
	hasRead(guest)
	o.Command("grant 1")
	o.Out.Await("may type")
	guest.Send("é\x1dquit\r\x00" + telnet("BRK") + "b\r\nc\n")
	o.server.Next("\xe9\x1dquit\n" + telnet("BRK") + "b\nc\n")
	o.Command("revoke 1")
	o.Out.Await("watches")
	guest.Send("late")
	hasRead(guest)
	o.Command("kick 1")
	o.Err.Await("guest 1 was kicked out")
	guest.Rest()
	rig.Contains(t, guest.All(), "guest 1 may type", "guest 1 may no longer type")
	rig.Equal(t, "hints", strings.Count(guest.All(), "you are watching"), 2) // One is in the welcome.
	o.Command("set share-write")
	o.Out.Await("share-write is on")
	guest = o.join(t, "")
	guest.Send("all")
	o.server.Next("all")
	o.Command("unset share")
	guest.Rest()
}

func TestTheCodeCannotBeGuessed(t *testing.T) {
	t.Parallel()
	p, server := connect(t, onPipes, "--share", "0", "--share-write")
	o := owner{Process: p}
	o.awaitSharing()
	code := p.Err.Match(`the code is (\w{10})\n`)[1]
	server.Send("private\r\n")
	p.Out.Await("private")
	stalled := o.knock(t)
	for range 16 {
		o.knock(t)
	}
	rig.Equal(t, "to the oldest of 17", stalled.Rest(), "")
	for tries := 0; ; tries += 3 {
		guess := o.knock(t)
		guess.Send("a\r\n" + code[:9] + "\n" + code + "x\n")
		if answer := guess.Rest(); strings.Contains(answer, "too many") {
			break
		} else if tries > 30 || strings.Count(answer, "wrong code") != 3 {
			t.Fatalf("after %d tries: %q", tries, answer)
		}
		rig.Lacks(t, guess.All(), "private", "owner", code[:9])
	}
	p.Err.Await("too many wrong codes")
	server.Exchange("", "")
}

func TestWhoShowsClaimsAsTextAndLooksUpTheRest(t *testing.T) {
	t.Parallel()
	how := rig.Program{Home: rig.Home(t, "p", "192.0.2.7 line 3 Wean 3204\n127.0.0.1 Next door")}
	o := startOwner(t, how, "--places", "p", "--private")
	guest := o.join(t, telnet("WILL TTYLOC, SB TTYLOC 0 192 0 2 7 0 0 0 3 SE"))
	o.Err.Next(": from 127.0.0.1, Wean 3204\n")
	o.join(t, "")
	o.Err.Next(": from 127.0.0.1, Next door\n")
	evil := "\x1b]0;x\a\r\n2 " + strings.Repeat("w", 5000)
	guest.Send(telnet("WILL SEND-LOCATION, WILL XDISPLOC, WILL NEW-ENVIRON") + sub("SEND-LOCATION", evil) +
		sub("XDISPLOC", "\x00"+evil) + sub("NEW-ENVIRON", "\x00\x00USER\x01"+evil))
	hasRead(guest)
	o.Command("who")
	listing := o.Out.Await("Next door")
	rig.Contains(t, listing, "owner -          -  ", "1     ?]0;x??... 127.0.0.1       192.0.2.7 line 3",
		"\n      ?]0;x???2 "+strings.Repeat("w", 240), "display ?]0")
	for line := range strings.Lines(listing) {
		rig.Equal(t, line+" fits", len(line) <= 80 || strings.HasPrefix(line, "      ?]0"), true)
	}
	guest.Close()
	o.Err.Await("guest 1 has left: ?]0;x??..., from 127.0.0.1, ?]0;x???2 www")
}

func TestAGuestCannotReadThePlacesFileByItsClaims(t *testing.T) {
	t.Parallel()
	o := startOwner(t, rig.Program{Home: rig.Home(t, "p", "10.1.2.3 The vault\n127.0.0.1 Next door")},
		"--places", "p", "--private")
	watcher := o.join(t, "")
	claimer := o.join(t, telnet("WILL TTYLOC, SB TTYLOC 0 10 1 2 3 0 0 0 3 SE"))
	o.Err.Await("The vault")
	watcher.Await("guest 2 has joined: from 127.0.0.1, Next door")
	claimer.Send(telnet("AYT"))
	claimer.Match(`10\.1\.2\.3 line 3.*\s+Next door`)
	rig.Lacks(t, watcher.All()+claimer.All(), "vault")
}

// eagerCollector makes peak memory show what is in use, and not when the collector happened to run.
const eagerCollector = "GOGC=5"

func TestAStalledGuestIsDroppedAndSlowsNobody(t *testing.T) {
	t.Parallel()
	o := startOwner(t, rig.Program{Path: lean(t), Env: []string{eagerCollector}})
	stalled, err := net.Dial("tcp", o.host+":"+o.port)
	rig.Check(t, err)
	defer func() { _ = stalled.Close() }()
	_, _ = io.WriteString(stalled, shareCode+"\n")
	o.Err.Await("has joined")
	healthy := o.join(t, "")
	for i := range 48 {
		line := strings.Repeat(string(rune('0'+i)), 1022) + "\r\n"
		o.server.Send(strings.Repeat(line, 1<<10))
		for range 1 << 10 {
			healthy.Await(line) // The notice of the drop comes somewhere between.
		}
	}
	o.Err.Await("guest 1 was dropped, 4 MiB behind")
	assertFlatMemory(t, o.Process)
}

func TestSharingOutlivesReconnectsWithNoInput(t *testing.T) {
	t.Parallel()
	listener := rig.Listen(t)
	o := owner{Process: start(t, onPipes, "--reconnect", "--linger", "forever",
		"--log", "log", "--share", "0", "--share-write",
		"--share-code", shareCode, listener.Host, listener.Port)}
	o.EndInput()
	o.awaitSharing()
	first := listener.Peer()
	first.Ask("")
	guest := o.join(t, "")
	first.Send("one\r\n")
	first.Close()
	second := listener.Peer()
	second.Send("two\r\n")
	guest.Next("one\r\n[gotelnet: the link is down: Connection closed by foreign host]\r\n[gotelnet: the link is back up]\r\ntwo\r\n")
	o.Err.Await("waiting for")
	o.Err.Await("connected to")
	guest.Send("hi\n")
	second.Next("hi\r\n")
	rig.Equal(t, "log", o.File("log"), "one\r\ntwo\r\n")
}

func TestGuestsHaveNoPartInATransfer(t *testing.T) {
	rig.NeedLinux(t)
	t.Parallel()
	o := startOwner(t, rig.Program{Home: rig.Home(t, "p", "printf go; head -c 4 >file")}, "--share-write", "-e", "^]")
	guest := o.join(t, "")
	o.Command("pipe sh p")
	o.server.Await("go")
	guest.Send("noise")
	hasRead(guest)
	o.server.Send("DATA")
	o.Type("k")
	rig.Lacks(t, o.server.Await("k"), "noise")
	o.server.Send("after")
	guest.Next("after")
}

func TestAPortThatCannotBeSharedStopsTheRun(t *testing.T) {
	t.Parallel()
	taken := rig.Listen(t)
	_, text := run(t, onPipes, 1, "--share", taken.Port, taken.Host, taken.Port)
	rig.Contains(t, text, "cannot share on 127.0.0.1:"+taken.Port)
	_, text = run(t, onPipes, 64, "--share", "here:there", "host")
	rig.Contains(t, text, "is not a port")
}

func TestRealClientsShareAQEMUConsole(t *testing.T) {
	t.Parallel()
	o := owner{Process: start(t, onPipes, "--share", "0", "--share-code", shareCode,
		"--share-write", "127.0.0.1", rig.StartUBoot(t))}
	o.awaitSharing()
	o.Out.Await("autoboot")
	o.Type("\n")
	o.Out.Await("=> ")
	for i, c := range []struct{ path, args, about string }{
		{gotelnet, "-l bob --location Bench HOST PORT", "bob, from 127.0.0.1, Bench"},
		{rig.Need(t, "inetutils-telnet"), "-l cy HOST PORT", "cy, from 127.0.0.1"},
		{rig.Need(t, "plink"), "-telnet -l di -P PORT HOST", "di, from 127.0.0.1"},
	} {
		guest := start(t, rig.Program{Path: c.path, Pty: true},
			strings.Fields(strings.NewReplacer("HOST", o.host, "PORT", o.port).Replace(c.args))...)
		guest.Out.Await("Code: ")
		rig.Eventually(t, func() string { return "echo to go off" }, guest.Raw)
		guest.Type(shareCode + "\r")
		o.Err.Await("has joined: " + c.about)
		guest.Out.Await("=> ")
		guest.Type(fmt.Sprintf("setenv n %d; echo guest$n\r", i))
		guest.Out.Await(fmt.Sprintf("guest%d\r\n=> ", i))
		o.Out.Await(fmt.Sprintf("guest%d", i))
		rig.Lacks(t, guest.Out.All(), shareCode)
	}
}

func TestOnlyAGuestWhoMayTypeInterruptsTheDevice(t *testing.T) {
	t.Parallel()
	o := startOwner(t, onPipes)
	guest := o.join(t, "")
	guest.Send(telnet("IP"))
	hasRead(guest)
	o.Command("grant 1")
	guest.Await("1 may type")
	guest.Send("a" + telnet("IP") + "b")
	o.server.Next("a\x03b")
}
