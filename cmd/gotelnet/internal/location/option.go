package location

import (
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

// Option is what one location option sends and why, in words.
type Option struct {
	Title  string
	Number negotiation.Option
	// Value is as the user is shown it: the value, Nothing or Off.
	Value string
	// Reasons say where the value came from and what it overrode, or why there is none.
	Reasons []string
	// Cure says how to send what is withheld. It is "" if nothing is.
	Cure string
}

// The Values of an Option that sends nothing.
const (
	Nothing = "nothing" // There is no value, or it is withheld.
	Off     = "off"     // The option's switch is off.
)

// Sends reports whether there is a value to send.
func (o Option) Sends() bool { return o.Value != Nothing && o.Value != Off }

// Notes returns the reasons, and then any cure.
func (o Option) Notes() []string {
	if o.Cure == "" {
		return o.Reasons
	}
	return append(o.Reasons[:len(o.Reasons):len(o.Reasons)], o.Cure)
}

// WhyNot says in one sentence why the Option sends nothing, and in another what would send it.
func (o Option) WhyNot() string {
	text := o.Reasons[0] + "."
	if o.Value == Off {
		text = o.Title + " is off, " + text
	}
	if o.Cure != "" {
		text += "\nT" + o.Cure[1:] + "."
	}
	return text
}

// cure returns an Option's Cure. WhyNot relies on its first word.
func cure(action string) string { return "to send it, " + action }

// switchedOff fills in an Option whose switch is off, and reports whether it is.
func (o *Option) switchedOff(s *settings.Store, option settings.Of[bool]) bool {
	if option.In(s) {
		return false
	}
	o.Value, o.Reasons = Off, []string{"by " + option.Source(s)}
	o.Cure = cure("use --" + option.Name + " or 'set " + option.Name + "'")
	if option.SetBy(s) == settings.Private.Setting {
		o.Cure = cure("use --no-private or 'unset private'")
	}
	return true
}

// noteConsent adds who has allowed the Option, if that is more than the default.
func (o *Option) noteConsent(s *settings.Store, option settings.Of[bool]) {
	by := option.Setting
	if !by.Given(s) {
		by = settings.Private.Setting
	}
	if o.Sends() && by.Given(s) {
		o.Reasons = append(o.Reasons, "allowed by "+by.Source(s))
	}
}

// outsider says why the server is outside.
func (r *Result) outsider() string {
	if r.facts.Route.Indirect {
		return "the connection is not direct"
	}
	return "the server is outside your network"
}

// cureForOutsider returns the Cure for a value that is withheld from an outside server.
func (r *Result) cureForOutsider(flags string) string {
	if r.facts.Route.Indirect {
		return cure("give it with " + flags)
	}
	return cure("give it with " + flags + ", or trust the server with --no-private")
}

// overrides returns a line for each value of a setting that does not count.
func (r *Result) overrides(setting *settings.Setting) (lines []string) {
	for _, other := range setting.Overridden(r.store) {
		lines = append(lines, "overrides "+other)
	}
	return lines
}

const (
	placeholder = "LOCAL-ADDRESS"
	nameAHost   = "the connection's local address; name a host to see it"
)
