// Package xrelay lets a server's X programs reach the user's display, as ssh -X does.
package xrelay

import (
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/cmd/gotelnet/internal/report"
)

const (
	firstDisplay, lastDisplay = 10, 999
	maxWindows                = 64
	setupWait                 = 10 * time.Second
)

// Config is what a Relay joins.
type Config struct {
	// With NeedCookie, a program must present the cookie as well as come from Server.
	NeedCookie    bool
	Display       string // the real one, which locate.ParseDisplay accepts
	Local, Server netip.Addr
}

// Relay is a display that stands in for the real one.
type Relay struct {
	// Display is the name that the server is to use.
	Display string

	config      Config
	cookie      [16]byte
	listener    *listener.Limited
	warn        func(string)
	warned      sync.Map
	alsoFrom    atomic.Pointer[netip.Addr]
	needsFilter atomic.Bool // The display does not know the mark for a remote program.
}

// Start listens at the first free display. warn is told of each kind of refusal, once.
func Start(config Config, warn func(string)) (r *Relay, err error) {
	r = &Relay{config: config, warn: warn}
	r.AlsoFrom(netip.Addr{})
	_, _ = rand.Read(r.cookie[:]) // it cannot fail
	own := parseName(config.Display)
	for number := firstDisplay; number <= lastDisplay; number++ {
		// Numbers of local displays are skipped, because xauth would confuse their cookies with ours.
		if _, err := os.Stat(socketPath(number)); err == nil || number == own.number {
			continue
		}
		var socket net.Listener
		if socket, err = listen(config.Local, number); err == nil {
			r.Display = net.JoinHostPort(config.Local.WithZone("").String(), strconv.Itoa(number)) + own.screen
			r.listener = listener.Start(socket, listener.Config{
				AuthTimeout: setupWait, MaxConns: maxWindows, Serve: r.serve,
				OnPanic: func(err error) { warn(err.Error()) },
			})
			return r, nil
		}
	}
	return nil, err
}

// AlsoFrom makes an address count as the server's too, if it is valid. Open windows stay.
func (r *Relay) AlsoFrom(address netip.Addr) { r.alsoFrom.Store(&address) }

// Close drops every caller.
func (r *Relay) Close() { r.listener.Close() }

// ShellCommand returns the shell command that gives the server this Relay's cookie, if it asks for
// one, and sets DISPLAY if told to. It is "" if there is nothing to do.
func (r *Relay) ShellCommand(setDisplay bool) string {
	name := r.Display
	if r.config.Local.Is6() {
		name = "'" + name + "'" // Brackets are a pattern to a shell.
	}
	var commands []string
	if setDisplay {
		commands = append(commands, "export DISPLAY="+name)
	}
	if protocol, digits := r.Cookie(); digits != "" {
		commands = append(commands, fmt.Sprintf("xauth add %s %s %s", name, protocol, digits))
	}
	return strings.Join(commands, "; ")
}

// Cookie returns the name of the protocol and the cookie, as ShellCommand writes them. The cookie is "" if the
// Relay asks for none.
func (r *Relay) Cookie() (protocol, digits string) {
	if r.config.NeedCookie {
		digits = fmt.Sprintf("%x", r.cookie)
	}
	return cookieProtocol, digits
}

func (r *Relay) String() string {
	terms := "with the cookie that 'xauth' types"
	if !r.config.NeedCookie {
		terms = "with no cookie"
	}
	callers := r.config.Server.String()
	if also := *r.alsoFrom.Load(); also.IsValid() {
		callers += " and " + also.String()
	}
	return fmt.Sprintf("%s to %s, for %s %s; open windows: %d", r.Display, r.config.Display,
		callers, terms, r.listener.Active())
}

func (r *Relay) serve(caller net.Conn, admit func() bool) {
	if from := listener.From(caller).WithZone(""); from != r.config.Server.WithZone("") && from != *r.alsoFrom.Load() {
		r.warnOnce("it did not come from the server's address",
			fmt.Sprintf(" %v, but from %v; if that is the same machine, use --x-relay-from %[2]v",
				r.config.Server, from))
		return
	}
	s, err := readSetup(caller)
	if err != nil {
		return
	}
	// The caller gets the reason, and only the user gets the detail.
	refuse := func(why, detail string) {
		r.warnOnce(why, detail)
		_, _ = caller.Write(s.refusal("the X relay refuses this program: " + why + "\n")) // it is dropped either way
	}
	if r.config.NeedCookie && (s.protocol != cookieProtocol || subtle.ConstantTimeCompare(s.cookie, r.cookie[:]) != 1) {
		refuse("it lacks this connection's cookie", "; the prompt command 'xauth' gives it")
		return
	}
	if !admit() {
		refuse("too many windows are open", "")
		return
	}
	if err := r.join(caller, s); err != nil {
		refuse("the display cannot be reached", fmt.Sprintf(" (%s: %s)", r.config.Display, report.Cause(err)))
	}
}

func (r *Relay) warnOnce(why, detail string) {
	if _, told := r.warned.LoadOrStore(why, true); !told {
		r.warn("refused an X program: " + why + detail)
	}
}
