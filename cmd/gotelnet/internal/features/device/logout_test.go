package device

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAConsoleThatWasWokenAndLoggedInToIsLoggedOutOf(t *testing.T) {
	const woken, login = "«\v\x15\f\x15»\n", "login: «ann\r»ann\nPassword: «sesame\r»\nr1#"
	in := woken + login + typed("go")
	for name, c := range map[string]struct {
		script string
		warns  bool
	}{
		"a getty": {script: in + "r1#" + typed("exit") + "logout\n\nbox login: "},
		"modes": {script: in + "r1(config)#" + typed("exit") +
			"r1#" + typed("exit") + "Press RETURN to get started.\n"},
		"another word": {script: in + "r1#" + typed("exit") +
			"Error: Unrecognized command\nr1#" + typed("logout") + "Username: "},
		"after a rejection":    {script: in + "% Invalid input\nr1#" + typed("exit") + "login: "},
		"after a time limit":   {script: in + "«\x03»^C\nr1#" + typed("exit") + "login: "},
		"no waking was needed": {script: login + typed("go") + "r1#"},
		"no login was needed":  {script: woken + "r1#" + typed("go") + "r1#"},
		"it asks":              {script: in + "r1#" + typed("exit") + "Save changes? [y/n] «\x03»\nr1#", warns: true},
		"it says nothing":      {script: in + "r1#" + typed("exit"), warns: true},
		"no prompt is back":    {script: in + "Press any key to erase the disk", warns: true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				var warned, unexpected string
				d, o, port := connect(Options{Warn: func(line string) { warned += line }})
				go func() {
					defer close(port.done)
					unexpected = play(c.script, port, d.Output, false)
				}()
				rig.Check(t, d.Login(o)(t.Context()))
				_ = d.Run(o, Command{Text: "go", Out: io.Discard})(t.Context()) // Some cases fail here on purpose.
				d.Leave()
				start := time.Now()
				d.LogOut()
				rig.AtMost(t, "the time", time.Since(start), LogoutLimit)
				close(port.keys)
				<-port.done
				rig.Equal(t, "unexpected keys", unexpected, "")
				rig.Equal(t, "it warns, by "+warned, strings.Contains(warned, "could not log out"), c.warns)
			})
		})
	}
}
