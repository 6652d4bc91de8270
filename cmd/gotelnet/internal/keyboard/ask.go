package keyboard

import (
	"context"

	"gotelnet/term"

	"gotelnet/cmd/gotelnet/internal/lineinput"
)

// Ask shows a question and reads the answer. It must be called from the task of a Watch, which
// passes the keys to it.
func (k *Keyboard) Ask(ctx context.Context, question string, echo bool) (string, error) {
	k.terminal.SetLines(term.Lines{}) // A password must not pass through the history of a wrapper.
	typed := make(chan byte, 4096)
	k.asking.Store(&typed)
	defer k.asking.Store(nil)
	k.screen.Echo([]byte(question), true)
	defer k.screen.Echo([]byte{'\r'}, true)
	nextKey := func() (byte, error) {
		select {
		case key := <-typed:
			return key, nil
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}
	return lineinput.Read(nextKey, func(text string) {
		if echo {
			k.screen.Echo([]byte(text), true)
		}
	})
}

// passToAsk gives keys to a waiting Ask. It reports whether there was one.
func (k *Keyboard) passToAsk(keys []byte, done <-chan struct{}) bool {
	typed := k.asking.Load()
	if typed == nil {
		return false
	}
	for _, key := range keys {
		select {
		case *typed <- key:
		case <-done:
		}
	}
	return true
}
