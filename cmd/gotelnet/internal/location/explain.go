package location

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/negotiation"
)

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
func (r *Result) Explain(hasPort HasPort) string {
	if settings.Raw.In(r.store) {
		return Wrap("", "Nothing is sent: there is no Telnet on a raw connection, by "+settings.Raw.Source(r.store)+".")
	}
	var lines []string
	for _, o := range r.Options {
		notes := o.Notes()
		if o.Number == negotiation.XDisplayLoc {
			notes = slices.Concat(notes, r.displayAdvice(hasPort))
		}
		lines = append(lines, Wrap(fmt.Sprintf("%-15s", o.Title), o.Value))
		for _, note := range notes {
			lines = append(lines, Wrap(strings.Repeat(" ", 17), note))
		}
	}
	return strings.Join(lines, "\n")
}

func (r *Result) displayAdvice(hasPort HasPort) []string {
	if settings.XRelay.In(r.store) == settings.RelayOff {
		if caveat := r.DisplayCaveat(hasPort); caveat != "" {
			return []string{caveat}
		}
	} else if r.RelayObstacle != "" {
		return []string{"--x-relay cannot work: " + r.RelayObstacle}
	}
	return nil
}

// SuggestOrigin returns a line that suggests --origin, or "" if that would change nothing.
func (r *Result) SuggestOrigin(person origin.Origin) string {
	if person.Lost() || settings.Raw.In(r.store) {
		return ""
	}
	moved := r.facts
	moved.Origin = person
	then := Resolve(r.store, moved)
	var changes []string
	if r.TTYLoc != nil && r.Number != then.Number {
		changes = append(changes, then.Options[0].Value)
	}
	if r.Text != then.Text {
		changes = append(changes, cmp.Or(then.Text, "no text"))
	}
	if changes == nil {
		return ""
	}
	return "You are inside ssh, tmux or screen.\n" + Wrap("", "--origin would send "+strings.Join(changes, ", and ")+".")
}
