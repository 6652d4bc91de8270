package app

import (
	"fmt"
	"io"
	"math"
	"sync/atomic"

	"gotelnet/cmd/gotelnet/internal/features/device"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/expect"
	"gotelnet/cmd/gotelnet/internal/features/record"
	"gotelnet/cmd/gotelnet/internal/features/rules"
	"gotelnet/cmd/gotelnet/internal/features/share"
	"gotelnet/cmd/gotelnet/internal/features/transfer"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/term"
)

// stages are what the server's data passes through:
//
//	passwordFilter, cookie
//	      -> trace
//	      -> the job that has a shared console
//	      -> gate -> log
//	              -> paste, piped, tail
//	              -> mute -> hold -> stamps -> screen
//	              -> guests
//	              -> rules -> expect
//	              -> the hint at a transfer
//
// While --shell talks to its worker, the gate passes the data to expect alone, and plain text to the others.
type stages struct {
	gate           *output.Gate
	passwordFilter *output.PasswordFilter
	cookie         *output.CookieMask
	mute           *output.Mute
	hold           *output.Hold
	stamps         *output.Timestamps
	paste          *paste
	sharing        *share.Service
	rules          *rules.Set
	expect         *expect.Buffer
	files          *record.Files
	piped          *device.Pipe
	tail           *transfer.Tail
	pauses         *output.Pauses // of the screen, and of the output of commands

	terminal  *term.Terminal
	escapeKey atomic.Int32 // for the hint at a transfer, which the receiver gives
}

func newStages(link *session.Link, t *term.Terminal, screen *term.Screen, printer *report.Printer, failures *report.Failures) *stages {
	layout := link.Layout
	files := record.NewFiles(printer, failures, layout)
	sharing, pauses := new(share.Service), new(output.Pauses)
	s := &stages{files: files, terminal: t, expect: &expect.Buffer{Layout: layout}, pauses: pauses, sharing: sharing}
	s.paste = newPaste(link, pauses, printer, failures, t.Interactive())
	s.piped, s.tail = device.NewPipe(), new(transfer.Tail)
	s.stamps = &output.Timestamps{To: output.Timed{Sink: screen, Pauses: s.pauses}, Layout: layout, Columns: s.displayWidth}
	s.hold = &output.Hold{To: s.stamps, MaySkip: t.Displays()}
	s.mute = &output.Mute{To: s.hold}
	s.rules = rules.NewSet(s.expect, failures, layout)
	// The paste comes before the screen, so that it knows the prompt at which the user pastes.
	// Matching comes last, so that a script never ends before the text that it matched is shown.
	s.gate = &output.Gate{
		Open:   output.Fanout{&files.Log, linkWatcher{link, &files.Log, sharing}, s.paste, s.tail, s.mute, sharing, s.rules},
		Closed: s.expect,
		Told:   output.Fanout{&files.Log, s.mute, output.Func(s.recordIfMuted), sharing, output.Func(s.rules.Watch)},
	}
	if !t.Interactive() {
		s.gate.Open = output.Fanout{s.piped, s.gate.Open}
	} else {
		hint := &transfer.Watch{Begun: func(command string) { s.hintAtTransfer(printer, command) }}
		s.gate.Open = output.Fanout{s.gate.Open, hint}
	}
	s.cookie = &output.CookieMask{To: output.Fanout{&files.Trace, output.Func(sharing.WriteToJob), s.gate}}
	s.passwordFilter = &output.PasswordFilter{To: s.cookie, IsLog: text.IsBlankOrLog}
	screen.SetRecorder(&files.Cast)
	return s
}

// hintAtTransfer tells the person how to take up a transfer that the far end has begun.
func (s *stages) hintAtTransfer(printer *report.Printer, command string) {
	if key := settings.Key(s.escapeKey.Load()); key != settings.NoKey && !s.mute.On() {
		printer.Announce(fmt.Sprintf("ZMODEM has begun; press %v and enter '%s'", key, command))
	}
}

// recordIfMuted stands in for the screen, which otherwise feeds the recording.
func (s *stages) recordIfMuted(text []byte) {
	if s.mute.On() {
		_, _ = s.files.Cast.Write(text) // It reports its own failures.
	}
}

var stampStyles = [...]output.StampStyle{
	settings.NoStamps:    output.NoStamps,
	settings.ClockStamps: output.ClockStamps,
	settings.DeltaStamps: output.DeltaStamps,
}

// apply puts into effect the settings that open no file.
func (s *stages) apply(store *settings.Store) {
	s.escapeKey.Store(int32(settings.Escape.In(store)))
	s.stamps.SetStyle(stampStyles[settings.Timestamps.In(store)])
	s.files.Trace.WatchTerminal(settings.TermData.In(store))
}

// openFiles opens or closes the trace, the log and the recording.
func (s *stages) openFiles(store *settings.Store, names *record.Names) error {
	trace, log := &s.files.Trace, &s.files.Log
	if err := trace.Configure(settings.TraceFile.In(store), settings.PrettyDump.In(store)); err != nil {
		return err
	}
	stamped, plain := settings.LogTimestamps.In(store), settings.LogPlain.In(store)
	if err := log.Configure(names.Of(settings.Log.In(store)), stamped, plain); err != nil {
		return err
	}
	log.SetEvents(settings.LogEvents.In(store))
	return s.files.Cast.Configure(names.Of(settings.Record.In(store)), s.terminal)
}

// unmute shows the session from now on. It begins with line, and the output that nothing has used up.
func (s *stages) unmute(line string) {
	_, _ = io.WriteString(s.stamps, line+s.expect.Last(math.MaxInt)) // The session meets any failure too.
	s.mute.Set(false)
}

// displayWidth returns the width of the terminal on stdout, or 0 if there is none.
func (s *stages) displayWidth() (width int) {
	if s.terminal.Displays() {
		width, _ = s.terminal.Size()
	}
	return width
}
