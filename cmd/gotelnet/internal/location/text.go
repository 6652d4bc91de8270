package location

import (
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
	"gotelnet/negotiation"
)

const noLocation = "no location is set; use --location or a places file"

func (r *Result) resolveText() Option {
	s, listed := r.store, r.told.Listed
	o := Option{Title: "SEND-LOCATION", Number: negotiation.SendLocation, Value: Nothing}
	if !settings.Location.Given(s) {
		r.Listed = listed
	}
	switch {
	case o.switchedOff(s, settings.SendLocation):
	case settings.Location.Given(s):
		r.Text, o.Reasons = settings.Location.In(s), []string{"from " + settings.Location.Source(s)}
		if r.Text == "" {
			o.Reasons, o.Cure = []string{"withheld by " + settings.Location.Source(s)}, cure(giveText)
		}
		o.Reasons = append(o.Reasons, r.overrides(settings.Location.Setting)...)
		if listed.Text != "" {
			o.Reasons = append(o.Reasons, fmt.Sprintf("overrides %q from %s", listed.Text, listed.Source))
		}
	case r.told.TextBasis == locate.IsFound:
		r.Text, o.Reasons = r.told.Text, []string{"from " + listed.Source}
	case r.told.TextBasis == locate.Withheld:
		o.Reasons, o.Cure = []string{"no place is looked up, because " + r.outsider()}, r.cureForOutsider("--location")
	case r.facts.Route.Outside():
		o.Reasons = []string{"no location is set; use --location"}
	case r.facts.PlacesFile == "" && !settings.Places.Given(s):
		o.Reasons = []string{noLocation}
	default:
		o.Reasons, o.Cure = []string{r.whyNoEntry()}, cure(giveText)
	}
	if r.Text != "" {
		o.Value = `"` + r.Text + `"`
	}
	o.noteConsent(s, settings.SendLocation)
	return o
}

const giveText = "give a text with --location or 'set location'"

// whyNoEntry says why the places file gives no text.
func (r *Result) whyNoEntry() string {
	switch f := r.facts; {
	case f.PlacesFile == "":
		return "the places file is withheld by " + settings.Places.Source(r.store)
	case r.told.HostBasis == locate.IsGiven:
		return f.PlacesFile + " has no entry for " + r.Number.String()
	case f.personsAddress().IsValid():
		_, line, _ := strings.Cut(r.Number.String(), " ")
		return fmt.Sprintf("%s has no entry for %v %s", f.PlacesFile, f.personsAddress(), line)
	case f.Origin.Lost():
		return "there is no address to look up in " + f.PlacesFile
	}
	return r.facts.PlacesFile + " goes by " + nameAHost
}
