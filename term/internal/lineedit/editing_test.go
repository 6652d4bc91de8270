package lineedit

import (
	"testing"

	"gotelnet/term/internal/vt"
)

func typed(text string) *Buffer {
	var b Buffer
	for _, r := range text {
		b.Insert(string(r), string(r))
	}
	return &b
}

func TestEditingKeysChangeTheText(t *testing.T) {
	for want, actions := range map[string][]vt.Action{
		"one ": {vt.ActEraseWord}, "ne two": {vt.ActHome, vt.ActDelete}, "one tow": {vt.ActTranspose},
		"twoone ": {vt.ActWordLeft, vt.ActKillAfter, vt.ActHome, vt.ActYank},
	} {
		b := typed("one two")
		for _, a := range actions {
			b.Apply(a)
		}
		if got := string(b.Take(nil)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASecretLineIsNotRecalled(t *testing.T) {
	b := typed("pw")
	b.MarkSecret()
	b.Remember()
	b.Take(nil)
	if b.Apply(vt.ActOlder); b.Len() != 0 {
		t.Errorf("%q came back", b.Take(nil))
	}
}

func TestTypedTextMakesWayForOutputAndKeepsItsPrompt(t *testing.T) {
	v, b := View{Size: func() (int, int) { return 80, 24 }}, typed("ab")
	v.Track([]byte("> "))
	v.NotePrompt(b)
	drawn := string(v.Show(b)) + "|" + string(v.Hide())
	v.Track([]byte("news\r\n"))
	if drawn += "|" + string(v.Reveal()); drawn != "ab|\b \b\b \b|> ab" {
		t.Errorf("got %q", drawn)
	}
}
