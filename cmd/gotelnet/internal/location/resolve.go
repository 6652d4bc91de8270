// Package location knows where the user is, and decides what a server is told of that and of the environment.
// Resolve makes that decision. The wire, status, --show-location and the prompt only show its Result.
package location

import (
	"cmp"
	"net/netip"
	"slices"
	"sync"

	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
	"gotelnet/negotiation"
	"gotelnet/term"
)

// Facts is what the Result depends on, besides the settings.
type Facts struct {
	Route  locate.Route // Its Trusted comes from the settings.
	Places locate.Places
	// PlacesFile is "" if there is none.
	PlacesFile string
	// Origin is zero unless the origin setting is on.
	Origin origin.Origin
	// Relay is the X relay's display, if one is open. RelayFailed is set if one could not be opened.
	Relay       string
	RelayFailed bool
}

var device = sync.OnceValue(term.Device)

func (f Facts) personsAddress() netip.Addr {
	if f.Origin.Address.IsValid() || f.Origin.Lost() {
		return f.Origin.Address
	}
	return f.Route.Local
}

func (f Facts) personsLine() locate.Line {
	switch {
	case f.Origin.Detached:
		return locate.LineDetached
	case f.Origin.Lost(), f.Origin.Address.IsValid(): // RFC 946 wants a line of the host that it names.
		return locate.LineUnknown
	}
	return locate.LineOf(cmp.Or(f.Origin.Terminal, device()))
}

// Result is all that one server may be told.
type Result struct {
	// These are what the three options send. A zero field sends nothing.
	TTYLoc        *negotiation.TTYLocNumber
	Text, Display string
	// Options has the same three values in words, with the source of each or the reason that it is withheld.
	Options [3]Option

	// Number is the TTYLOC number, whether or not that option is on.
	Number negotiation.TTYLocNumber
	// Listed is the entry of the places file that is the text, if any.
	Listed locate.Place
	// OfferUnasked is set if the user has given a location, which is then offered before the server asks.
	OfferUnasked bool
	// RelayObstacle says why an X relay cannot work, or is "".
	RelayObstacle string

	store     *settings.Store
	facts     Facts
	told      locate.Location
	variables map[string]settings.Variable
}

// Resolve returns the Result for a connection. It is valid until the settings change.
func Resolve(s *settings.Store, f Facts) *Result {
	f.Route.Trusted = s.Trusted()
	r := &Result{store: s, facts: f, variables: s.Variables()}
	given, found := r.sources()
	r.told = locate.Resolve(f.Route, given, found)
	r.Number = negotiation.TTYLocNumber{Host: r.told.Host.As4(), Line: uint32(r.told.Line)}
	r.Options = [3]Option{r.resolveNumber(), r.resolveText(), r.resolveDisplay()}

	followsPerson := settings.FollowOrigin.In(s) && r.told.HostBasis == locate.IsFound
	numberGiven := r.told.HostBasis == locate.IsGiven || r.told.LineBasis == locate.IsGiven || followsPerson
	r.OfferUnasked = r.Text != "" || r.TTYLoc != nil && numberGiven
	return r
}

// sources parts what the user has written for the purpose from what has been found out.
func (r *Result) sources() (given locate.Given, found locate.Found) {
	s, f := r.store, r.facts
	given.Text = settings.Location.In(s)
	given.Host, _ = locate.ParseHost(settings.TTYLocHost.In(s)) // It is valid, or else empty.
	if line, err := locate.ParseLine(settings.TTYLocLine.In(s)); err == nil {
		given.Line = &line
	}
	found = locate.Found{Address: f.personsAddress(), Line: f.personsLine(), Places: f.Places}
	display, _ := locate.ParseDisplay(settings.Display.In(s)) // It is valid, or else empty.
	if r.variables["DISPLAY"].Exported {
		given.Display = display
	} else {
		found.Display = display
	}
	return given, found
}

// Owner returns what the guests of a shared connection are told of its owner. They get nothing that
// is withheld from the server.
func (r *Result) Owner() (caller negotiation.Caller, address netip.Addr) {
	caller = negotiation.Caller{TTYLoc: r.TTYLoc, Location: r.Text, Display: r.Display}
	if !settings.Private.In(r.store) && !r.variables["USER"].Withheld {
		caller.User = OwnName()
	}
	if r.TTYLoc != nil && r.told.HostBasis == locate.IsFound {
		address = r.facts.Route.Local
	}
	return caller, address
}

// GivenByUser returns the option that carries a location which the user has given for this run, by a flag
// or a command. A text counts for more than a number.
func (r *Result) GivenByUser() (_ negotiation.Option, ok bool) {
	if r.isGivenForThisRun(settings.Location.Setting) && r.Text != "" {
		return negotiation.SendLocation, true
	}
	number := []*settings.Setting{settings.TTYLocHost.Setting, settings.TTYLocLine.Setting, settings.FollowOrigin.Setting}
	return negotiation.TTYLoc, slices.ContainsFunc(number, r.isGivenForThisRun)
}

func (r *Result) isGivenForThisRun(setting *settings.Setting) bool {
	return setting.Layer(r.store) >= settings.FromFlag && setting.Changed(r.store)
}

// Unsent returns a warning for each flag whose value a config file keeps from the server.
func (r *Result) Unsent() (warnings []string) {
	for i, option := range []settings.Of[bool]{settings.TTYLoc, settings.SendLocation, settings.XDispLoc} {
		for _, setting := range option.Values {
			isFlag := setting.Layer(r.store) == settings.FromFlag && setting.Changed(r.store)
			if isFlag && !option.In(r.store) && option.Layer(r.store) == settings.FromFile {
				warnings = append(warnings, "--"+setting.Name+" is not sent: "+r.Options[i].WhyNot())
			}
		}
	}
	return warnings
}
