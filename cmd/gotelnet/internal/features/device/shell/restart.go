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
// a newPrompt or a stronger sign, unless the worker then sends a frame.
type sign uint8

const (
	noSign sign = iota
	// weakSign is one line of a boot, or a line like a prompt. It counts only while a reboot is awaited.
	weakSign
	newPrompt // of a login or a boot loader, or any prompt after one line of a boot
	booting   // Several stages of a boot have been seen.
	booted    // A boot has ended at a prompt.
)

// patience returns how long the console must be quiet before a sign is acted on. A frame in the meantime shows
// that it was only noise. Forever leaves the matter to the time limit.
func (s sign) patience(awaitsReboot bool) Quiet {
	if awaitsReboot {
		return [...]Quiet{noSign: Forever, weakSign: VeryLong, newPrompt: Long, booting: AtOnce, booted: AtOnce}[s]
	}
	return [...]Quiet{noSign: Forever, weakSign: Forever, newPrompt: VeryLong, booting: Forever, booted: Long}[s]
}

// watcher looks for a sign in what the console has printed since the last frame.
type watcher struct {
	line string    // the unfinished one
	boot text.Boot // what the lines before it have shown
}

func (w *watcher) read(p []byte, framed bool) {
	if framed {
		*w, p = watcher{}, p[bytes.LastIndexByte(p, '}')+1:]
	}
	all := w.line + string(p)
	end := strings.LastIndexByte(all, '\n') + 1
	for line := range strings.Lines(all[:end]) {
		if strings.Contains(line, " ") {
			w.boot = w.boot.With(line)
		}
	}
	w.line = all[max(end, len(all)-text.MaxLine):]
}

func plain(line string) string {
	return strings.Trim(string(new(term.Stripper).Append(nil, []byte(line))), "\r\n\x00")
}

func (w *watcher) sign() sign {
	line, boot := plain(w.line), w.boot
	var isNew, mayWait bool
	if line != "" {
		boot = boot.With(line)
		isNew = text.GettyPrompt.In(line) || text.BootLoaderPrompt.In(line)
		mayWait = text.MayBePrompt(line) || text.AsksAnyKey.In(line) || text.CredentialAsked(line) == text.Name
	}
	switch {
	case boot.Hinted() && isNew, boot.Certain() && mayWait:
		return booted
	case boot.Certain():
		return booting
	case isNew, boot.Hinted() && mayWait:
		return newPrompt
	case boot.Hinted(), mayWait:
		return weakSign
	}
	return noSign
}
