package commands

import (
	"slices"

	"gotelnet/cmd/gotelnet/internal/cli"
	"gotelnet/cmd/gotelnet/internal/settings"
)

// programSettings hold a local command, or the name of a file that may hold some.
var programSettings = []settings.Of[string]{settings.ProxyCommand, settings.PasswordCommand, settings.OnConnect}

// StartsProgram reports whether the step starts a local program, or names one that a later step would start.
// store is left as it is.
func (s Step) StartsProgram(store *settings.Store) bool {
	after := store.Clone()
	_, _ = s.Edit(after) // A value that is refused here is refused when the step runs.
	names := slices.ContainsFunc(programSettings, func(p settings.Of[string]) bool {
		return p.In(after) != "" && p.In(after) != p.In(store)
	})
	return names || s.startsProgram || s.next.Action == Transfer || OpenStartsProgram(s.next.Invocation)
}

// OpenStartsProgram is StartsProgram for the arguments of an open command, which may be nil.
func OpenStartsProgram(open *cli.Invocation) bool {
	return open != nil && slices.ContainsFunc(open.Assignments, func(a cli.Assignment) bool {
		return a.Text != "" &&
			slices.ContainsFunc(programSettings, func(p settings.Of[string]) bool { return p.Setting == a.Setting })
	})
}
