package privacy

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

// Account is what one location option would send, and why.
type Account struct {
	Title  string
	Option negotiation.Option
	// Value is as the user is shown it: the value, Nothing or Off.
	Value string
	// Reasons say where the value came from, and what it overrode.
	Reasons []string
}

// The Values of an Account that sends nothing.
const (
	Nothing = "nothing" // There is no value, or it is withheld.
	Off     = "off"     // The option's switch is off.
)

// Sends reports whether there is a value to send.
func (a Account) Sends() bool { return a.Value != Nothing && a.Value != Off }

// Accounts returns the Account of each of the three options.
func Accounts(s *settings.Store, f Facts) []Account {
	place := PlaceOf(s, f)
	number := Account{Title: "TTYLOC", Option: negotiation.TTYLoc}
	text := Account{Title: "SEND-LOCATION", Option: negotiation.SendLocation}
	display := Account{Title: "XDISPLOC", Option: negotiation.XDisplayLoc}
	if !number.switchedOff(s, settings.TTYLoc) {
		number.Value, number.Reasons = explainNumber(s, f, place)
	}
	if !text.switchedOff(s, settings.SendLocation) {
		text.Value, text.Reasons = explainText(s, f, place)
	}
	if !display.switchedOff(s, settings.XDispLoc) {
		display.Value, display.Reasons = explainDisplay(s, f, place)
	}
	number.noteConsent(s, settings.TTYLoc)
	text.noteConsent(s, settings.SendLocation)
	display.noteConsent(s, settings.XDispLoc)
	return []Account{number, text, display}
}

// switchedOff fills in the Account of an option whose switch is off, and reports whether it is.
func (a *Account) switchedOff(s *settings.Store, option settings.Of[bool]) bool {
	if option.In(s) {
		return false
	}
	a.Value = Off
	a.Reasons = []string{"by " + option.Decider(s).Source(s)}
	return true
}

// noteConsent adds who has switched the option on, if it is on by more than the default.
func (a *Account) noteConsent(s *settings.Store, option settings.Of[bool]) {
	if by := option.Decider(s); a.Sends() && by.Given(s) {
		a.Reasons = append(a.Reasons, "allowed by "+by.Source(s))
	}
}

// Wrap returns a line after a heading, in lines of at most 80 columns. Later lines are indented as far as
// the heading is long. A word that fits on no line loses its start, because a path ends in its file and line.
func Wrap(heading, text string) string {
	const columns, cut = 80, "..."
	var lines []string
	line, room := "", columns-len(heading)
	for i, word := range strings.Split(text, " ") {
		if letters := []rune(word); len(letters) > room {
			word = cut + string(letters[len(letters)-room+len(cut):])
		}
		switch {
		case i == 0:
			line = word
		case utf8.RuneCountInString(line+" "+word) <= room:
			line += " " + word
		default:
			lines, line = append(lines, line), word
		}
	}
	return heading + strings.Join(append(lines, line), "\n"+strings.Repeat(" ", len(heading)))
}

// Explain returns the text of --show-location: each value, then its sources.
func Explain(s *settings.Store, f Facts) string {
	if f.Raw {
		return Wrap("", "Nothing is sent: there is no Telnet on a raw connection, by "+settings.Raw.Source(s)+".")
	}
	var lines []string
	for _, a := range Accounts(s, f) {
		lines = append(lines, Wrap(fmt.Sprintf("%-15s", a.Title), a.Value))
		for _, reason := range slices.Concat(a.Reasons, displayAdvice(a, s, f)) {
			lines = append(lines, Wrap(strings.Repeat(" ", 17), reason))
		}
	}
	return strings.Join(lines, "\n")
}

// SuggestOrigin returns a line that suggests --origin, or "" if that would change nothing.
func SuggestOrigin(s *settings.Store, f Facts, person origin.Origin) string {
	if person.Lost() || f.Raw {
		return ""
	}
	now := PlaceOf(s, f)
	f.Origin = person
	then := PlaceOf(s, f)
	var changes []string
	if now.TTYLoc != nil && *now.TTYLoc != *then.TTYLoc {
		number, _ := explainNumber(s, f, then)
		changes = append(changes, number)
	}
	if now.Location != then.Location {
		changes = append(changes, cmp.Or(then.Location, "no text"))
	}
	if changes == nil {
		return ""
	}
	return "You are inside ssh, tmux or screen.\n" + Wrap("", "--origin would send "+strings.Join(changes, ", and ")+".")
}

func displayAdvice(a Account, s *settings.Store, f Facts) []string {
	if a.Option != negotiation.XDisplayLoc {
		return nil
	}
	obstacle, caveat := RelayObstacle(s, f), DisplayCaveat(s, f)
	switch relayed := settings.XRelay.In(s) != settings.RelayOff; {
	case relayed && obstacle != "":
		return []string{"--x-relay cannot work: " + obstacle}
	case !relayed && caveat != "":
		return []string{caveat}
	}
	return nil
}

const (
	placeholder = "LOCAL-ADDRESS"
	noLocation  = "no location is set; use --location or a places file"
	nameAHost   = "the connection's local address; name a host to see it"
)

// overrides returns a line for each value of a setting that does not count.
func overrides(setting *settings.Setting, s *settings.Store) (lines []string) {
	for _, other := range setting.Overridden(s) {
		lines = append(lines, "overrides "+other)
	}
	return lines
}

func explainNumber(s *settings.Store, f Facts, p Place) (value string, reasons []string) {
	value = p.TTYLoc.String()
	host := "the connection's local address"
	switch {
	case settings.TTYLocHost.In(s) != "":
		host = "from " + settings.TTYLocHost.Source(s)
	case f.Origin.Address.IsValid():
		host = "the ssh client, " + f.Origin.Address.String()
	case f.Origin.Lost():
		host = "unknown, because " + cmp.Or(f.Origin.Unknown, "nobody is attached")
	case f.Indirect:
		host = "unknown, because the connection is not direct"
	case !f.Local.IsValid():
		value = strings.Replace(value, "0.0.0.0", placeholder, 1)
		host = nameAHost
	case f.Local.Is6():
		host = "the IPv4 address, if any, of the interface that has " + f.Local.String()
	}
	line := "the controlling terminal, " + cmp.Or(device(), "of which there is none")
	switch {
	case settings.TTYLocLine.In(s) != "":
		line = "from " + settings.TTYLocLine.Source(s)
	case f.Origin.Address.IsValid():
		line = "unknown, because ssh does not tell the client's terminal"
	case f.Origin.Terminal != "":
		line = "the terminal that is attached, " + f.Origin.Terminal
	case f.Origin.Lost():
		line = "no attached terminal is known"
	}
	return value, slices.Concat(
		[]string{"host: " + host}, overrides(settings.TTYLocHost.Setting, s),
		[]string{"line: " + line}, overrides(settings.TTYLocLine.Setting, s))
}

func explainText(s *settings.Store, f Facts, p Place) (value string, reasons []string) {
	listed := lookUp(s, f)
	switch {
	case settings.Location.Given(s):
		value, reasons = `"`+p.Location+`"`, []string{"from " + settings.Location.Source(s)}
		if p.Location == "" {
			value, reasons = Nothing, []string{"withheld by " + settings.Location.Source(s)}
		}
		reasons = append(reasons, overrides(settings.Location.Setting, s)...)
		if listed.Text != "" {
			reasons = append(reasons, fmt.Sprintf("overrides %q from %s", listed.Text, listed.Source))
		}
		return value, reasons
	case listed.Text != "":
		return `"` + listed.Text + `"`, []string{"from " + listed.Source}
	case settings.Places.Given(s) && f.PlacesFile == "":
		return Nothing, []string{"the places file is withheld by " + settings.Places.Source(s)}
	case f.PlacesFile == "":
		return Nothing, []string{noLocation}
	case settings.TTYLocHost.In(s) != "":
		return Nothing, []string{f.PlacesFile + " has no entry for " + Number(s, f).String()}
	case f.personsAddress().IsValid():
		_, line, _ := strings.Cut(Number(s, f).String(), " ")
		return Nothing, []string{fmt.Sprintf("%s has no entry for %v %s", f.PlacesFile, f.personsAddress(), line)}
	case f.Indirect || f.Origin.Lost():
		return Nothing, []string{"there is no address to look up in " + f.PlacesFile}
	}
	return Nothing, []string{f.PlacesFile + " goes by " + nameAHost}
}

func explainDisplay(s *settings.Store, f Facts, p Place) (value string, reasons []string) {
	name, others := settings.Display.In(s), overrides(settings.Display.Setting, s)
	reasons = append([]string{fmt.Sprintf("from %s, which is %q", settings.Display.Source(s), name)}, others...)
	switch {
	case name == "" && settings.Display.Given(s):
		return Nothing, append([]string{"withheld by " + settings.Display.Source(s)}, others...)
	case name == "" && os.Getenv("DISPLAY") != "":
		return Nothing, []string{fmt.Sprintf("$DISPLAY is malformed: %q", os.Getenv("DISPLAY"))}
	case name == "":
		return Nothing, []string{"no display is set; use --display or $DISPLAY"}
	case !sendsDisplay(s):
		const by = "withheld by 'environ unexport DISPLAY', at "
		return Nothing, []string{by + cmp.Or(s.Variables()["DISPLAY"].Place(), "the prompt")}
	case f.Relay == "" && settings.XRelay.In(s) != settings.RelayOff && RelayObstacle(s, f) == "":
		host := placeholder
		if f.Local.IsValid() {
			host = f.Local.String()
		}
		const relayed = "an X relay; the first free display from 10 is taken"
		return net.JoinHostPort(host, "10"), append([]string{relayed}, reasons...)
	case p.Display != "":
		return p.Display, reasons
	case f.Indirect:
		return Nothing, append(reasons, "a local display is withheld when the connection is not direct")
	}
	return placeholder + name[strings.LastIndexByte(name, ':'):], append(reasons, "host: "+nameAHost)
}
