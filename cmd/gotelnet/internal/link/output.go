package link

import "io"

// Output returns the way from the session to the screen, past the log and expect.
func (l *Link) Output() io.Writer { return output{l} }

type output struct{ *Link }

func (o output) Write(p []byte) (int, error) {
	o.Files.Log.Add(p)
	n, err := o.Screen.Write(p)
	o.DumpTerminal(true, p)
	// Last, so that a script never ends before what it matched is shown.
	if matcher := o.Expect.Load(); matcher != nil {
		matcher.Add(p)
	}
	return n, err
}

// DumpTerminal dumps bytes to or from the terminal, if termdata is on.
func (l *Link) DumpTerminal(out bool, p []byte) {
	if l.termData.Load() {
		l.Files.Trace.Dump(out, p)
	}
}
