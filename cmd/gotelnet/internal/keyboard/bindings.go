package keyboard

import (
	"maps"
	"strings"
	"time"

	"gotelnet/term"
)

// binding is the command of a key.
type binding struct {
	command string
	// keep is set if the binding outlives the connection.
	keep bool
}

// bindings are the keys that run commands.
type bindings struct {
	byKey map[byte]binding
	fired string
	// typed follows escape sequences in the input. A server can make the terminal send one, so a
	// key inside it runs nothing.
	typed term.Stripper
	// recent is the end of the input. pasting is set inside a bracketed paste, where every key is text.
	recent  []byte
	pasting bool
}

// Bind makes a key at the terminal end the Bridge with Bound, in place of being sent.
func (k *Keyboard) Bind(key byte, command string, keep bool) {
	if k.bindings.byKey == nil {
		k.bindings.byKey = map[byte]binding{}
	}
	k.bindings.byKey[key] = binding{command, keep}
}

// Unbind makes a key an ordinary one again.
func (k *Keyboard) Unbind(key byte) { delete(k.bindings.byKey, key) }

// Bindings returns the command of each key that has one.
func (k *Keyboard) Bindings() map[byte]string {
	commands := map[byte]string{}
	for key, b := range k.bindings.byKey {
		commands[key] = b.command
	}
	return commands
}

// ForgetBindings drops those that belong to the last connection.
func (k *Keyboard) ForgetBindings() {
	maps.DeleteFunc(k.bindings.byKey, func(_ byte, b binding) bool { return !b.keep })
}

// BoundCommand returns the command of the key that has ended the Bridge.
func (k *Keyboard) BoundCommand() string { return k.bindings.fired }

func (k *Keyboard) isBound(key byte) bool {
	_, found := k.bindings.byKey[key]
	return found && k.terminal.Interactive() && !k.editor.Quoting()
}

// note follows a byte that is passed on.
func (b *bindings) note(key byte) {
	b.typed.Append(nil, []byte{key})
	b.recent = append(b.recent[max(len(b.recent)+1-len(term.PasteStart), 0):], key)
	b.pasting = string(b.recent) == term.PasteStart || b.pasting && string(b.recent) != term.PasteEnd
}

// cutAtBound returns the input before the first bound key, and leaves the rest to be read again. If
// that key comes first, it ends the Bridge. waited is how long the read has waited for p.
func (k *Keyboard) cutAtBound(p []byte, waited time.Duration) []byte {
	b := &k.bindings
	if len(b.byKey) == 0 || !k.terminal.Interactive() {
		return p
	}
	if waited > 2*keyWait { // A terminal sends a sequence with no pause, so an earlier Esc was a key.
		b.typed = term.Stripper{}
	}
	b.pasting = b.pasting && waited < bracketTimeout
	for i, key := range p {
		switch {
		case !k.isBound(key) || b.typed.InSequence() || b.pasting:
			b.note(key)
		case i > 0:
			k.input.Unread(p[i:])
			return p[:i]
		default:
			k.input.Unread(p[1:])
			b.fired, k.stop = b.byKey[key].command, Bound
			if strings.HasPrefix(b.fired, "!") { // The program's output must not run into a half-typed line.
				k.editor.Leave()
				k.screen.Echo([]byte{'\r'}, false)
			}
			return nil
		}
	}
	return p
}
