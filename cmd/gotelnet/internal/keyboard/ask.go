package keyboard

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"unicode/utf8"
)

// Ask reads a line for the task of a Watch, which passes it the keys.
func (k *Keyboard) Ask(ctx context.Context, question string, echo bool) (string, error) {
	typed := make(chan []byte, 256)
	k.asking.Store(&typed)
	defer k.asking.Store(nil)
	k.screen.Echo([]byte(question), true)
	defer k.screen.Echo([]byte{'\r'}, true)
	show := func(text string) {
		if echo {
			k.screen.Echo([]byte(text), true)
		}
	}
	for line := ""; ; {
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case keys := <-typed:
			for _, b := range keys {
				const ctrlD, ctrlU, del = 4, 21, 127
				_, size := utf8.DecodeLastRuneInString(line)
				switch {
				case b == '\r', b == '\n':
					return line, nil
				case b == ctrlD:
					return "", errors.New("no answer was typed")
				case b == ctrlU:
					show(strings.Repeat("\b \b", utf8.RuneCountInString(line)))
					line = ""
				case (b == del || b == '\b') && line != "":
					show("\b \b")
					line = line[:len(line)-size]
				case b >= ' ' && b != del:
					show(string([]byte{b}))
					line += string([]byte{b})
				}
			}
		}
	}
}

// answer reports whether Ask is waiting for keys, and gives it these.
func (k *Keyboard) answer(keys []byte, done <-chan struct{}) bool {
	typed := k.asking.Load()
	if typed != nil {
		select {
		case *typed <- bytes.Clone(keys):
		case <-done:
		}
	}
	return typed != nil
}
