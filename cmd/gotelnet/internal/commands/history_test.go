package commands

import "testing"

func TestOnlyALineThatMayHoldASecretIsPrivate(t *testing.T) {
	for line, want := range map[string]bool{
		"open telnet://ann@host": false, "open telnet://ann:pw@host": true,
		"environ export TOKEN": false, "env def TOKEN s3cret": true,
	} {
		if got := Private(line); got != want {
			t.Errorf("%s: got %v, want %v", line, got, want)
		}
	}
}
