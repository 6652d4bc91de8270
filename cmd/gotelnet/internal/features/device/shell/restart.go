package shell

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/features/device/worker"
	"gotelnet/term"
)

// ErrRestarted says that the worker has gone with the system that it ran on.
var ErrRestarted = errors.New("the device has restarted")

// sign is evidence that the system has restarted, from the weakest to the strongest. Nothing is typed after
// a newPrompt or bootText, unless the worker then sends a frame.
type sign uint8

const (
	noSign     sign = iota
	somePrompt      // It counts only while a reboot is awaited.
	newPrompt       // of a login or a boot loader
	bootText
)

// watcher looks for a sign in what the console has printed since the last frame.
type watcher struct {
	line   string // the unfinished one
	booted bool
}

func (w *watcher) read(p []byte, framed bool) {
	if framed {
		*w, p = watcher{}, p[bytes.LastIndexByte(p, '}')+1:]
	}
	all := w.line + string(p)
	w.booted = w.booted || strings.Contains(all, " ") && text.BootText.In(all)
	w.line = all[max(strings.LastIndexByte(all, '\n')+1, len(all)-text.MaxLine):]
}

func (w *watcher) sign() sign {
	line := strings.Trim(string(new(term.Stripper).Append(nil, []byte(w.line))), "\r\x00")
	switch {
	case w.booted:
		return bootText
	case line == "":
	case text.GettyPrompt.In(line), text.BootLoaderPrompt.In(line):
		return newPrompt
	case text.MayBePrompt(line), text.AsksAnyKey.In(line), text.CredentialAsked(line) == text.Name:
		return somePrompt
	}
	return noSign
}

// BootID returns what tells this boot from any other, or "".
func (s *Shell) BootID(purpose string) (id string, err error) {
	err = s.Copy(purpose, func(c worker.Remote) (err error) {
		id, err = c.BootID()
		return err
	})
	return id, err
}

// AwaitRestart types nothing, and waits for a sign that the system has gone. It returns the unfinished
// line, and whether the sign is certain.
func (s *Shell) AwaitRestart(command string) (line string, certain bool, err error) {
	if err := s.awaitSign(command, Forever); !errors.Is(err, ErrRestarted) {
		return "", false, err
	}
	line, certain = s.worker.Unfinished(), s.watcher.booted
	s.worker, s.nested, s.endedBy = nil, 0, "" // The login that follows shows the console again.
	return line, certain, nil
}

// awaitSign returns ErrRestarted, or else nil if the console stays quiet for long enough.
func (s *Shell) awaitSign(command string, patience Quiet) error {
	q := &request{shell: s, command: Command{Shown: command, Out: noiseWriter{s}, Reboots: true}}
	defer func() { q.showNoise(s.worker.Flush()...) }()
	for s.console.Alive(); ; s.console.Alive() {
		seen := s.watcher.sign()
		quiet := [...]Quiet{noSign: patience, somePrompt: min(VeryLong, patience), newPrompt: Long, bootText: AtOnce}[seen]
		output, err := s.console.Await(quiet)
		switch {
		case err != nil:
			return err
		case len(output) == 0 && seen == noSign:
			return nil
		case len(output) > 0:
			q.read(output)
			_ = q.flush() // A noiseWriter cannot fail.
		}
		if len(output) == 0 || s.watcher.booted {
			return ErrRestarted
		}
	}
}

// afterReboot returns the result of a command that Reboots. err is that of its request.
func (s *Shell) afterReboot(c Command, q *request, err error) error {
	w := s.worker
	wasKilled := w.Status > 128 || errors.Is(err, ErrRestarted) || errors.Is(err, io.EOF)
	switch {
	case q.wasSent && wasKilled && !w.Abandoned():
	case err != nil || w.Status != 0:
		return cmp.Or(err, statusError(c.Shown, w.Status))
	}
	s.goesDown = true
	return nil
}
