package text

import (
	_ "embed" // for the table
	"strings"
)

// makers lists the habits of particular makers, and explains each habit.
//
//go:embed makers.txt
var makers string

// patternFor returns the pattern for all the rows with one habit.
func patternFor(habit string) *Shape {
	var all []string
	for row := range strings.Lines(makers) {
		if names, pattern, _ := strings.Cut(strings.TrimSpace(row), "`"); strings.HasSuffix(strings.TrimSpace(names), " "+habit) {
			all = append(all, strings.TrimSuffix(pattern, "`"))
		}
	}
	return newShape(`^\s*(?:` + strings.Join(all, "|") + `)`)
}

// Each of these matches the rows of one habit.
var (
	makersRejection      = patternFor("rejects")
	MakersPager          = patternFor("pages")
	MakersPagerAbove     = patternFor("pagesAbove")
	MakersPagerWarning   = patternFor("precedesPager")
	makersPromptHead     = patternFor("headsPrompt")
	MakersNeedsSpace     = patternFor("needsSpace")
	MakersNeedsEmptyLine = patternFor("needsEmptyLine")
	MakersGreeting       = patternFor("greets")
	MakersBoot           = patternFor("boots")
	MakersRepeats        = patternFor("repeats")
	MakersStopsByCaret   = patternFor("stopsByCaret")
	MakersCtrlC          = patternFor("skipsByCtrlC")
)
