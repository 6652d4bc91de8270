package term

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"

	"gotelnet/term/internal/vt"
)

// ErrInterrupted is returned by Prompt.ReadLine for Ctrl-C.
var ErrInterrupted = errors.New("interrupted")

// ErrTooLong is returned by Prompt.ReadLine for a typed command that did not fit. None of it is returned.
var ErrTooLong = fmt.Errorf("the command is longer than %d characters, so it was not run", maxEditedLine)

// History keeps commands from one run to the next.
type History interface {
	Load() []string
	Add(line string)
}

// Prompt reads commands: through readline on a terminal, else line by line.
type Prompt struct {
	Input  *Input
	Screen *Screen
	// Complete returns the words that could finish line, and the part of the last word that is already
	// there. A word that ends in a slash is a folder, and no space is put after it.
	Complete func(line string) (words []string, typed string)
	History  History

	editor *commandEditor // made on first use
}

// ReadLine shows prompt and returns a line. Where stdin is no terminal the
// prompt goes to plain. Nothing after the line's end is taken from the Input.
// The errors of note are io.EOF and ErrInterrupted.
func (p *Prompt) ReadLine(prompt string, plain io.Writer) (string, error) {
	if !p.Screen.t.inTTY {
		_, _ = io.WriteString(plain, prompt) // commands work unprompted too
		return p.readPlain()
	}
	if p.Screen.t.GathersLines() {
		p.Screen.Echo([]byte(prompt), true)
		defer p.Screen.lendToPrompt()()
		return p.readPlain()
	}
	if p.editor == nil {
		editor, err := newCommandEditor(p)
		if err != nil {
			return "", err
		}
		p.editor = editor
	}
	p.Screen.t.SuspendModes() // a command may have put them back
	defer p.Screen.lendToPrompt()()
	return p.editor.readLine(prompt, p.readKey)
}

func (p *Prompt) readPlain() (string, error) {
	var line []byte
	for len(line) <= maxPromptLine {
		data, err := p.Input.next()
		if errors.Is(err, io.EOF) && len(line) > 0 {
			return string(line), nil
		} else if err != nil {
			return "", err
		}
		if i := bytes.IndexAny(data, "\r\n"); i >= 0 {
			p.Input.Unread(data[i+1:])
			p.Input.afterCR = data[i] == '\r'
			return string(append(line, data[:i]...)), nil
		}
		line = append(line, data...)
	}
	return "", fmt.Errorf("a command is longer than %d KiB", maxPromptLine>>10)
}

// readKey returns one whole key, skipping bytes that are not UTF-8.
func (p *Prompt) readKey() (string, error) {
	var partial []byte
	for {
		data, err := p.Input.next()
		if err != nil {
			return "", err
		}
		if len(partial) > 0 {
			data = append(partial, data...)
		}
		n := vt.KeyLength(data, true)
		if n == 0 {
			partial = bytes.Clone(data)
			continue
		}
		p.Input.Unread(data[n:])
		partial = nil
		if utf8.Valid(data[:n]) {
			return string(data[:n]), nil
		}
	}
}

// readText returns the printable characters that are waiting, up to limit.
func (p *Prompt) readText(limit int) (text []rune) {
	if !p.Input.Ready(0) {
		return nil
	}
	data, _ := p.Input.next() // the next key meets any failure
	for len(text) < limit {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError || unicode.IsControl(r) {
			break
		}
		text, data = append(text, r), data[size:]
	}
	p.Input.Unread(data)
	return text
}
