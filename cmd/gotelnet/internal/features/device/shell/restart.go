package shell

import (
	"bytes"
	"errors"
	"strings"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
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
