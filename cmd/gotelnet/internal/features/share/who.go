package share

import (
	"cmp"
	"fmt"
	"math"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/listener"
	"gotelnet/locate"
	"gotelnet/negotiation"
)

// Person is one entry of the listing.
type Person struct {
	negotiation.Caller
	Address netip.Addr

	label       string
	lastInputAt time.Time
	types       bool
	isJob       bool
}

// person returns a guest's entry. The caller holds the lock.
func (h *Hub) person(g *guest) Person {
	return Person{
		Caller: g.claims, Address: listener.From(g.conn), label: strconv.Itoa(g.number),
		lastInputAt: g.lastInputAt, types: h.keyholders.heldBy(g), isJob: g.isJob,
	}
}

const (
	columns   = 80
	indent    = "      "
	nameWidth = 10
	textWidth = columns - 1 - len(indent)
)

// reader is who is shown a listing or a notice.
type reader uint8

const (
	theOwner reader = iota
	aGuest
)

// withLocation makes the claims printable, and looks up a location that was not given. A guest could read
// the whole places file by claiming one number after another, so only the owner is shown what a claim finds.
func (p Person) withLocation(places locate.Places, shownTo reader) Person {
	if p.Location == "" {
		line, found := locate.LineUnknown, false
		var place locate.Place
		if p.TTYLoc != nil && shownTo == theOwner {
			line = locate.Line(p.TTYLoc.Line)
			place, found = places.Find(netip.AddrFrom4(p.TTYLoc.Host), line)
		}
		if !found {
			place, _ = places.Find(p.Address, line)
		}
		p.Location = place.Text
	}
	p.User = fit(p.User, nameWidth)
	p.Location = fit(p.Location, math.MaxInt)
	p.Display = fit(p.Display, textWidth-len("display "))
	return p
}

// fit returns printable ASCII, of which each byte takes one column. Spaces are squeezed, so that a
// text that wraps cannot pass for a row of the listing.
func fit(text string, width int) string {
	if spelt, err := locate.Text(text); err == nil {
		text = spelt
	}
	text = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, strings.TrimSpace(text))
	text = strings.Join(strings.Fields(text), " ")
	if len(text) > width {
		return text[:width-3] + "..."
	}
	return text
}

// Who returns the owner's listing of who is there, with no last line end.
func (h *Hub) Who() string { return h.listing(theOwner) }

func (h *Hub) listing(shownTo reader) string {
	h.mu.Lock()
	owner, places := h.config.Owner, h.config.Places
	owner.label, owner.lastInputAt, owner.types = "owner", *h.ownerLastInputAt.Load(), true
	var guests []Person
	for _, g := range h.guests {
		if g.leaveReason == "" {
			guests = append(guests, h.person(g))
		}
	}
	h.mu.Unlock()
	// The owner's location is just what the owner has chosen to tell.
	owner = owner.withLocation(nil, shownTo)
	lines := append([]string{row("Who", "Name", "Address", "Terminal", "Idle", "Keys")}, owner.lines()...)
	known := places()
	for _, p := range guests {
		lines = append(lines, p.withLocation(known, shownTo).lines()...)
	}
	return strings.Join(lines, "\n")
}

func row(label, name, address, terminal, idle, keys string) string {
	const addressWidth = 15
	start := fmt.Sprintf("%-5s %-*s %-*s", label, nameWidth, name, addressWidth, address)
	if len(address) > addressWidth { // the address is the one fact, so it is never cut
		start += "\n" + strings.Repeat(" ", len(indent)+nameWidth+1+addressWidth)
	}
	return fmt.Sprintf("%s %-31s %4s  %s", start, terminal, idle, keys)
}

func (p Person) lines() []string {
	address, terminal, keys := "-", "-", "watches"
	if p.Address.IsValid() {
		address = p.Address.WithZone("").String()
	}
	if p.TTYLoc != nil {
		terminal = p.TTYLoc.String()
	}
	switch {
	case p.isJob && p.types:
		keys = "job"
	case p.isJob:
		keys = "job waits"
	case p.types:
		keys = "types"
	}
	lines := []string{row(p.label, cmp.Or(p.User, "-"), address, terminal, idle(time.Since(p.lastInputAt)), keys)}
	if p.Location != "" {
		lines = append(lines, indent+p.Location)
	}
	if p.Display != "" {
		lines = append(lines, indent+"display "+p.Display)
	}
	return lines
}

func idle(d time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%ds", d/time.Second)
	case d < time.Hour:
		return fmt.Sprintf("%dm", d/time.Minute)
	case d < 2*day:
		return fmt.Sprintf("%dh", d/time.Hour)
	}
	return fmt.Sprintf("%dd", d/day)
}
