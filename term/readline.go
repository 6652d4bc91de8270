package term

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"gotelnet/term/internal/vt"

	"github.com/chzyer/readline"
)

// commandEditor drives chzyer/readline, and holds every workaround for it.
//
// Readline reads ahead, and panics or hangs on goroutines of its own, where no
// defer can restore the terminal. So it never sees stdin. It is handed one
// vetted key at a time, and the next only when it has dealt with the last.
type commandEditor struct {
	prompt  *Prompt
	rl      *readline.Instance
	keys    keyFeed
	out     *readlineOutput
	handled chan editState
	state   editState
	// fancy is set once readline has drawn something that plain echo cannot continue.
	fancy     bool
	searching bool
	// overflowed is set once a character has been dropped, until the line is empty again.
	overflowed bool
	// pasted goes into the line with the next key, so that it is drawn once.
	pasted []rune
}

type editState struct {
	line   []rune
	cursor int
}

// newCommandEditor makes the one instance: each Close would leak a goroutine.
func newCommandEditor(p *Prompt) (*commandEditor, error) {
	e := &commandEditor{
		prompt:  p,
		keys:    make(keyFeed),
		out:     &readlineOutput{to: p.Screen.echo, written: make(chan struct{}, 1)},
		handled: make(chan editState, 1),
	}
	var widthChanged func()
	stayRaw := func() error { return nil } // keys typed while cooked would be echoed and edited
	rl, err := readline.NewEx(&readline.Config{
		Stdin: io.NopCloser(e.keys), Stdout: e.out, Stderr: e.out,
		ForceUseInteractive: true, FuncMakeRaw: stayRaw, FuncExitRaw: stayRaw,
		// Its HistoryFile would be made readable by all.
		DisableAutoSaveHistory: true,
		AutoComplete:           e,
		// A width of 0 loops for ever, and its own SIGWINCH handler races.
		FuncGetWidth:       p.Screen.t.width,
		FuncOnWidthChanged: func(f func()) { widthChanged = f },
		FuncFilterInputRune: func(r rune) (rune, bool) {
			widthChanged()
			return r, true // false would make it read on after Enter
		},
		Listener: readline.FuncListener(func(line []rune, cursor int, key rune) ([]rune, int, bool) {
			if key == 0 {
				return nil, 0, false
			}
			pasted := e.pasted
			e.pasted = nil
			e.handled <- editState{line, cursor}
			return slices.Insert(slices.Clone(line), cursor, pasted...), cursor + len(pasted), len(pasted) > 0
		}),
	})
	if err != nil {
		return nil, err
	}
	e.rl = rl
	// Searching a history that was never written to panics.
	for _, line := range append([]string{""}, p.History.Load()...) {
		_ = rl.SaveHistory(line) // it has no file to fail on
	}
	return e, nil
}

func (e *commandEditor) readLine(prompt string, readKey func() (string, error)) (string, error) {
	e.state, e.fancy, e.searching, e.overflowed = editState{}, false, false, false
	e.rl.SetPrompt(prompt)
	result := make(chan string, 1)
	e.out.awaitMuted(prompt, func() {
		go func() {
			line, _ := e.rl.Readline() // only Enter ever ends it
			result <- line
		}()
	})
	e.out.direct(prompt)
	for {
		key, err := readKey()
		switch {
		case err != nil:
		case (key == "\r" || key == "\n") && e.overflowed && len(e.state.line) > 0:
			err = ErrTooLong
		case key == "\r", key == "\n":
			line := e.finish("\r\n", result)
			if strings.TrimSpace(line) != "" && !strings.HasPrefix(line, " ") {
				_ = e.rl.SaveHistory(line)
				e.prompt.History.Add(line)
			}
			return line, nil
		case key[0] == ctrlC:
			e.finish("^C\r\n", result)
			return "", ErrInterrupted
		case key[0] == ctrlD && len(e.state.line) == 0:
			err = io.EOF
		default:
			e.press(key, prompt)
			continue
		}
		// Given a read error, readline would submit the line and die.
		e.finish("\r\n", result)
		return "", err
	}
}

func (e *commandEditor) finish(echo string, result <-chan string) string {
	if e.fancy {
		// End also leaves a search, but erases its line only by the next key.
		e.feed("\x05")
		e.feed("\x05")
	}
	e.feedMuted("\r", echo)
	line := <-result
	_ = e.rl.SaveHistory("") // returns the history's cursor to the newest line
	return line
}

func (e *commandEditor) press(key, prompt string) {
	r, _ := utf8.DecodeRuneInString(key)
	line, act := e.state.line, vt.ActionOf(key)
	e.overflowed = e.overflowed && len(line) > 0
	// Readline redraws the prompt at each key, which expect scripts would take
	// for a new prompt. So simple typing is echoed here instead.
	fitsRow := len(prompt)+len(string(line))+len(key) < e.prompt.Screen.t.width()-1
	simple := !e.fancy && e.state.cursor == len(line) && fitsRow
	isText := !unicode.IsControl(r)
	switch {
	case isText && len(line) >= maxEditedLine:
		e.overflowed = true
		e.out.direct("\a")
	case isText && simple:
		e.feedMuted(key, key)
	case isText && !e.searching:
		e.feedWithPaste(key, maxEditedLine-len(line)-1)
	case act == vt.ActErase && simple && len(line) > 0 && vt.RuneWidth(line[len(line)-1]) == 1:
		e.feedMuted("\x7f", "\b \b")
	case act == vt.ActDelete && len(line) == 0: // readline would report EOF
	case r == ctrlZ: // readline would stop the parent process too
		e.out.direct("\r\n")
		_ = e.prompt.Screen.t.Suspend() // without job control the key does nothing
		e.prompt.Screen.t.SuspendModes()
		e.fancy = true
		e.feed("\x05") // to redraw: its Refresh races when called from here
	default:
		key = readlineKey(key, act)
		if key != "" {
			e.fancy, e.searching = true, e.searching || r == ctrlR || r == ctrlS
			e.feed(key)
		}
	}
}

// feedWithPaste gives readline a key, and up to room characters that wait behind it.
func (e *commandEditor) feedWithPaste(key string, room int) {
	e.fancy = true
	e.pasted = e.prompt.readText(room)
	more := e.pasted != nil
	e.feed(key)
	if more {
		e.feed("\a") // It does nothing, but only once the rest is in.
	}
}

// readlineKey returns a key in a form that is safe for readline, or "".
// Among those left out, NUL ends it for good and Ctrl-T panics.
func readlineKey(key string, act vt.Action) string {
	if r, _ := utf8.DecodeRuneInString(key); !unicode.IsControl(r) {
		return key
	}
	switch key[0] {
	case '\t', ctrlG, ctrlR, ctrlS, ctrlU, ctrlW:
		return key
	}
	return [...]string{
		vt.ActLeft: "\x02", vt.ActRight: "\x06", vt.ActHome: "\x01", vt.ActEnd: "\x05",
		vt.ActWordLeft: "\x1bb", vt.ActWordRight: "\x1bf", vt.ActOlder: "\x10", vt.ActNewer: "\x0e",
		vt.ActErase: "\x7f", vt.ActDelete: "\x04", vt.ActEraseWord: "\x17", vt.ActDeleteWord: "\x1bd",
		vt.ActKillAfter: "\x0b", vt.ActYank: "\x19", vt.ActClear: "\x0c",
	}[act]
}

func (e *commandEditor) feed(key string) {
	e.keys <- key
	e.state = <-e.handled
}

func (e *commandEditor) feedMuted(key, echo string) {
	e.out.muted.Store(true)
	e.feed(key)
	e.out.direct(echo)
}

// Do is readline.AutoCompleter. It returns at most one candidate and lists the
// others itself, because readline's menu panics on a narrow terminal and takes
// Enter for its own.
func (e *commandEditor) Do(line []rune, cursor int) (candidates [][]rune, typedLength int) {
	words, typed := e.prompt.Complete(string(line[:cursor]))
	if len(words) == 0 {
		return nil, 0
	}
	common := []rune(words[0])
	if !strings.HasSuffix(words[0], "/") {
		common = append(common, ' ')
	}
	for _, word := range words[1:] {
		for !strings.HasPrefix(word, string(common)) {
			common = common[:len(common)-1]
		}
	}
	if n := utf8.RuneCountInString(typed); len(common) > n {
		return [][]rune{common[n:]}, 0
	}
	const mostListed = 200
	list := strings.Join(words[:min(len(words), mostListed)], "  ")
	if len(words) > mostListed {
		list += fmt.Sprintf("  and %d more", len(words)-mostListed)
	}
	_, _ = io.WriteString(e.rl.Stdout(), list+"\n")
	return nil, 0
}

// keyFeed is readline's stdin: one key per Read, and never an error.
type keyFeed chan string

func (f keyFeed) Read(p []byte) (int, error) { return copy(p, <-f), nil }

// readlineOutput is readline's stdout. It supplies the CRs that raw mode lacks.
type readlineOutput struct {
	to      io.Writer
	muted   atomic.Bool
	awaited atomic.Pointer[string]
	written chan struct{}
}

func (o *readlineOutput) Write(p []byte) (int, error) {
	if !o.muted.Load() {
		_, _ = o.to.Write(appendAddingCR(nil, p, false)) // a dead terminal ends the input too
	}
	if text := o.awaited.Load(); text != nil && bytes.Contains(p, []byte(*text)) {
		o.awaited.Store(nil)
		o.written <- struct{}{}
	}
	return len(p), nil
}

// awaitMuted calls start and discards readline's output up to and including text.
func (o *readlineOutput) awaitMuted(text string, start func()) {
	o.muted.Store(true)
	o.awaited.Store(&text)
	start()
	<-o.written
}

// direct writes text and lets readline draw again.
func (o *readlineOutput) direct(text string) {
	o.muted.Store(false)
	_, _ = io.WriteString(o.to, text)
}
