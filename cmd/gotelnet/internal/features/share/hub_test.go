package share

import (
	"context"
	"errors"
	"io"
	"net/netip"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/locate"
	"gotelnet/term"
)

// console is a Hub, with what its device, its owner and its log are told.
type console struct {
	*Hub
	t                   *testing.T
	config              Config
	typed, told, events *rig.Stream
}

func collect(t *testing.T, name string) (*rig.Stream, io.Writer) {
	r, w := rig.Pipe(t)
	return rig.Collect(t, name, r), w
}

func openConsole(t *testing.T, config Config) *console {
	c := &console{t: t}
	var device, owner, log io.Writer
	c.typed, device = collect(t, "the device")
	c.told, owner = collect(t, "the owner")
	c.events, log = collect(t, "the log")
	config.Address = netip.MustParseAddrPort("127.0.0.1:0")
	config.Code = "sesame"
	config.Places = func() locate.Places { return locate.Places{} }
	var err error
	c.config = config
	c.Hub, err = Open(config, &report.Printer{Stdout: owner, Stderr: owner}, Device{
		Type:   func(_ context.Context, keys []byte) { _, _ = device.Write(keys) },
		Send:   func(_ context.Context, keys []byte) { _, _ = device.Write(keys) },
		Event:  func(news string) { _, _ = io.WriteString(log, news) },
		Fail:   func(err error) { t.Error(err) },
		Size:   func() (width, height int) { return 0, 0 },
		Layout: func() term.Layout { return term.Layout{} },
	})
	rig.Check(t, err)
	t.Cleanup(c.Close)
	return c
}

func (c *console) call(code string) *rig.Peer {
	peer := rig.Call(c.t, "127.0.0.1", c.listening.String())
	peer.Await(job.CodeQuestion)
	peer.Send(rig.Telnet("WONT TTYLOC, WONT SEND-LOCATION, WONT XDISPLOC, WONT NEW-ENVIRON") + code + "\r\n")
	return peer
}

func (c *console) guest() *rig.Peer {
	peer := c.call("sesame")
	peer.Await("shows who is on")
	return peer
}

func (c *console) job() *rig.Peer {
	peer := c.call(job.CodePrefix + "sesame")
	peer.Await(job.Waits)
	c.events.Await("has joined")
	return peer
}

func (c *console) change(edit func(*Config)) {
	edit(&c.config)
	rig.Equal(c.t, "it has changed", c.Configure(c.config), true)
}

func TestAGuestsLineEndIsOneCRUnlessItIsInBinaryMode(t *testing.T) {
	c := openConsole(t, Config{Write: true})
	c.LinkUp("h")
	guest := c.guest()
	guest.Send("a\r\x00b\rb\n")
	c.typed.Next("a\rb\rb\r")
	guest.Send(rig.Telnet("WILL BINARY") + "c\r\x00d\n")
	c.typed.Next("c\r\x00d\n")
}

func TestKeysGoNowhereWhileTheLinkIsDown(t *testing.T) {
	c := openConsole(t, Config{Write: true})
	guest := c.call("sesame")
	guest.Await("the owner has no window")
	guest.Await("your keys go nowhere")
	guest.Send("lost")
	guest.Await("your keys go nowhere")
	c.LinkUp("h")
	guest.Await("the link is up]")
	guest.Send("kept")
	c.typed.Next("kept")
}

func TestAGrantFromBeforeTheFirstConnectionHolds(t *testing.T) {
	c := openConsole(t, Config{})
	guest := c.guest()
	rig.Check(t, c.Grant(1))
	c.LinkUp("h")
	guest.Send("kept")
	c.typed.Next("kept")
}

func TestSwitchingTurnsOnTakesGrantsBackAndIsAnnounced(t *testing.T) {
	c := openConsole(t, Config{})
	c.LinkUp("h")
	guest := c.guest()
	rig.Check(t, c.Grant(1))
	c.change(func(config *Config) { config.Turns = true })
	guest.Send("lost")
	guest.Await("you are watching; Ctrl-T takes the keys")
	rig.Contains(t, guest.All(), "turns")
}

func TestOtherSettingsLeaveTheTurnAndAJobAlone(t *testing.T) {
	for _, rules := range []Config{{Turns: true}, {Write: true}} {
		c := openConsole(t, rules)
		c.LinkUp("h")
		guest := c.guest()
		c.events.Await("has joined")
		rig.Check(t, c.Grant(1))
		c.change(func(config *Config) { config.AddCR = true })
		guest.Send("guest")
		c.typed.Next("guest")
		running := c.job()
		running.Await(job.Starts)
		c.change(func(config *Config) { config.AddCR = false })
		running.Send("job")
		c.typed.Next("job")
	}
}

func TestAGrantWithoutTurnsTakesNobodysKeys(t *testing.T) {
	c := openConsole(t, Config{})
	c.LinkUp("h")
	first, _ := c.guest(), c.guest()
	rig.Check(t, errors.Join(c.Grant(1), c.Grant(2)))
	first.Send("kept")
	c.typed.Next("kept")
}

func TestAJobWaitsForTheLinkAndEndsWithIt(t *testing.T) {
	c := openConsole(t, Config{Write: true})
	running := c.job()
	c.WriteToJob([]byte("before"))
	c.LinkUp("h")
	running.Next("\r\n" + job.Starts + "\r\n")
	c.WriteToJob([]byte("last words"))
	c.LinkDown("gone")
	rig.Equal(t, "the rest", running.Rest(), "last words")
}

func TestNobodyElseTypesDuringAJob(t *testing.T) {
	c := openConsole(t, Config{Write: true})
	c.LinkUp("h")
	running := c.job()
	running.Await(job.Starts)
	guest := c.call("sesame")
	guest.Await("a job has the keys")
	running.Send("job")
	c.typed.Next("job")
	running.Close()
	c.events.Await("has left")
	guest.Send("guest")
	c.typed.Next("guest")
}

func TestAJobStopsWhenGuestsMayNoLongerType(t *testing.T) {
	c := openConsole(t, Config{Turns: true})
	c.LinkUp("h")
	running := c.job()
	running.Await(job.Starts)
	c.change(func(config *Config) { config.Turns = false })
	c.events.Await("was stopped, because guests may no longer type")
	running.Rest()
}

func TestTheOwnerIsToldOfANewCodeButNotShownAChosenOne(t *testing.T) {
	c := openConsole(t, Config{})
	c.told.Await("for guests who know the share-code")
	c.change(func(config *Config) { config.Code = "" })
	c.told.Await("the code is ")
	rig.Equal(t, "another address is taken", c.Configure(Config{Code: "x", Write: true}), false)
	c.device.Event("end")
	rig.Equal(t, "the log", c.events.Await("end"), "")
	c.print.Warn("end")
	rig.Equal(t, "further lines", strings.Count(c.told.Await("end"), "\n"), 1)
}

func TestTheEndOfSharingIsLoggedForEachGuest(t *testing.T) {
	c := openConsole(t, Config{})
	c.guest()
	c.Close()
	c.events.Await("was dropped, because sharing has ended")
}

func TestANoticeInMidLineGetsALineOfItsOwn(t *testing.T) {
	c := openConsole(t, Config{AddCR: true})
	c.LinkUp("h")
	guest := c.guest()
	c.Write([]byte("one\nr1#"))
	guest.Await("one\r\nr1#")
	c.LinkUp("h") // The link is up already, so this says nothing.
	c.tellGuests("news", nil)
	guest.Next("\r\n[gotelnet: news]\r\nr1#")
}

func TestNoticesThatWaitAreBounded(t *testing.T) {
	var g guest
	for range 3 {
		g.add(notice{kind: listing})
	}
	rig.Equal(t, "listings", len(g.notices), 1)
	for range 2 * maxNotices {
		g.add(notice{text: "news"})
	}
	rig.Equal(t, "notices", len(g.notices), maxNotices)
}

func TestANoticeWaitsForTheEndOfASequenceAndAListingDoesNotWaitForAProgram(t *testing.T) {
	c := openConsole(t, Config{})
	c.LinkUp("h")
	guest := c.guest()
	c.Write([]byte("\x1b[3"))
	c.tellGuests("news", nil)
	c.Write([]byte("1m"))
	guest.Await("\x1b[31m")
	guest.Await("news")
	c.Write([]byte("\x1b[?1049h"))
	guest.Send(rig.Telnet("AYT"))
	guest.Await("shows who is on")
}

func TestTheOwnersTerminalAnswersBeforeAGuests(t *testing.T) {
	var h Hub
	const answer = "\x1b[24;80R"
	rig.Equal(t, "the owner's", string(h.oneAnswer(nil, []byte(answer))), answer)
	rig.Equal(t, "the guest's", string(h.oneAnswer(new(guest), []byte(answer+"k"))), "k")
}

func TestPlainKeysDoNotMakeTheirTerminalTheOneThatAnswers(t *testing.T) {
	var h Hub
	const answer = "\x1b[24;80R"
	h.oneAnswer(nil, []byte("k"))
	rig.Equal(t, "the guest's", string(h.oneAnswer(new(guest), []byte(answer))), answer)
}

func TestTheOwnerCanStopAJobOrGiveItsKeysAway(t *testing.T) {
	for why, stop := range map[string]func(*Hub) error{
		"was stopped by the owner": func(h *Hub) error { return h.Revoke(2) },
		"the keys to someone else": func(h *Hub) error { return h.Grant(1) },
	} {
		c := openConsole(t, Config{Write: true})
		c.LinkUp("h")
		c.guest()
		c.events.Await("has joined")
		c.job().Await(job.Starts)
		rig.Check(t, stop(c.Hub))
		c.events.Await(why)
	}
}

func TestAJobThatWaitsCannotType(t *testing.T) {
	c := openConsole(t, Config{Write: true})
	c.job()
	c.mu.Lock()
	defer c.mu.Unlock()
	rig.Equal(t, "it may type", c.guests[0].typing != nil, false)
}

func TestGuestsAreToldWhenAllMayType(t *testing.T) {
	c := openConsole(t, Config{})
	c.LinkUp("h")
	guest := c.guest()
	c.change(func(config *Config) { config.Write = true })
	guest.Await("every guest may type")
	c.tellGuests("end", nil)
	rig.Lacks(t, guest.Await("end"), "gotelnet: guests")
	guest.Send(rig.Telnet("AYT"))
	guest.Await("you may type")
	c.print.Warn("end")
	rig.Equal(t, "announcements of the address", strings.Count(c.told.Await("end"), "sharing on"), 1)
}

func TestOutputIsUnchangedWithoutAddCR(t *testing.T) {
	c := openConsole(t, Config{})
	guest := c.guest()
	c.Write([]byte("a\nb\n"))
	guest.Await("a\nb\n")
	c.tellGuests("news", nil)
	guest.Next("[gotelnet: news]\r\n")
}

func TestAGuestIsAskedForItsDisplayAgainAtEachLine(t *testing.T) {
	c := openConsole(t, Config{})
	guest := c.guest()
	ask := rig.Telnet("SB XDISPLOC 1 SE")
	guest.Send(rig.Telnet("WILL XDISPLOC"))
	guest.Await(ask)
	guest.Send(rig.Telnet(`SB XDISPLOC 0 "far:0" SE`) + "\r\n")
	guest.Await(ask)
}

func TestAGrantToTheTypistKeepsItsWaitingKeys(t *testing.T) {
	g := new(guest)
	h := Hub{keyholders: newKeyholders[*guest](byTurns), guests: []*guest{g}}
	h.keyholders.joinAsPerson(g)
	grant := func(k *keyholders[*guest]) { k.grant(g) }
	h.changeKeyholders(grant)
	first := g.typing
	h.changeKeyholders(grant)
	rig.Equal(t, "the same turn goes on", g.typing, first)
	rig.Check(t, first.Err())
}

func TestNobodyJoinsAfterTheEnd(t *testing.T) {
	rig.Equal(t, "it has joined", (&Hub{closed: true}).enter(new(guest)), false)
}

func TestNewsWaitsUntilAFullScreenProgramHasEnded(t *testing.T) {
	c := openConsole(t, Config{})
	guest := c.guest()
	c.Write([]byte("\x1b[?1049h"))
	c.tellGuests("news", nil)
	c.Write([]byte("screen"))
	c.Write([]byte("\x1b[?1049l"))
	rig.Contains(t, guest.Await("news"), "screen")
}

func TestACallerWhoHangsUpUsesNoTry(t *testing.T) {
	c := openConsole(t, Config{})
	caller := rig.Call(t, "127.0.0.1", c.listening.String())
	caller.Await(job.CodeQuestion)
	caller.Send("ses")
	caller.Close()
	rig.Equal(t, "the rest", caller.Rest(), "")
}

func TestAClaimInAnotherScriptIsSpeltOut(t *testing.T) {
	rig.Equal(t, "the text", fit("Büro", 20), "Buro")
}

func TestThereIsRoomForSoManyGuests(t *testing.T) {
	c := openConsole(t, Config{})
	for range maxGuests {
		c.guest()
	}
	c.call("sesame").Await("there is no room")
}

func TestAListingWaitsForTheEndOfASequence(t *testing.T) {
	g := &guest{wake: make(chan struct{}, 1)}
	h := Hub{guests: []*guest{g}}
	h.gaps.Observe([]byte("\x1b[3"))
	g.add(notice{kind: listing})
	h.placeNotices()
	rig.Equal(t, "its place", g.notices[0].at, unplaced)

	g.notices[0].at = 7
	h.gaps.Observe([]byte("1m"))
	h.placeNotices()
	rig.Equal(t, "a place that it has", g.notices[0].at, 7)
}

func TestANoticeBeginsALineAndAddsNoEmptyOne(t *testing.T) {
	h := Hub{
		keyholders: newKeyholders[*guest](byGrant),
		device:     Device{Layout: func() term.Layout { return term.Layout{} }},
	}
	const line = "[gotelnet: news]\r\n"
	for before, want := range map[string]string{"a\r\n": line, "\x1b[m": "\r\n" + line, "a\nb": "\r\n" + line + "b"} {
		rig.Equal(t, before, string(h.render(new(guest), []notice{{text: "news", before: []byte(before)}})), want)
	}
}

func TestAGuestWhomTheBacklogHasLeftBehindIsSentNothing(t *testing.T) {
	var h Hub
	h.backlog.add(make([]byte, backlogSize+1))
	rig.Equal(t, "bytes", len(h.next(new(guest), make([]byte, 10)).data), 0)
}

func TestACallerIsDroppedAtOnceWhileCodesAreThrottled(t *testing.T) {
	c := openConsole(t, Config{})
	for range spareTries {
		c.call("guess").Await(errWrongCode.Error())
	}
	rig.Equal(t, "further questions", strings.Count(c.call("guess").Rest(), job.CodeQuestion), 0)
}

func TestANewcomersLastLinesEndBeforeTheListing(t *testing.T) {
	c := openConsole(t, Config{})
	c.Write([]byte("one\r\ntwo\r\n"))
	rig.Contains(t, c.guest().All(), "\r\none\r\ntwo\r\nWho ")
}
