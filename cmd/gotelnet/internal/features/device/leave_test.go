package device

import (
	"io"
	"regexp"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestARunThatGivesUpCancelsWhatItHasBegun(t *testing.T) {
	stuck := func(rest string) exchange {
		return exchange{script: "r1#" + typed("go") + rest, commands: "go", failure: "timed out"}
	}
	check(t, map[string]exchange{
		"a question":              stuck("Proceed with reload? [confirm]«\x03»\nr1#"),
		"a running command":       stuck("«\x03»^C\nr1#"),
		"Ctrl-C is ignored":       stuck("«\x03\x1e»\nr1#"),
		"any key would consent":   stuck("Press any key to erase the disk"),
		"any key, but not Ctrl-C": stuck("Press any key to erase the disk, or Ctrl-C to stop«\x03»\nr1#"),
	})
}

func TestNothingIsTypedToLeaveAPromptOrAProbe(t *testing.T) {
	rig.Equal(t, "at the prompt", len(newScene(t, "go", "go\nr1#").cancelKeys()), 0)
	rig.Equal(t, "during a probe", len(newScene(t, "go", "", afterProbe("sql>")).cancelKeys()), 0)
	const text = "Press any key"
	inBanner := newScene(t, text, text+"\n"+text+"\n", inBlock(block{isText: true, delimiter: "#"}))
	rig.Equal(t, "in a banner with those words", len(inBanner.cancelKeys()), 2)
}

func TestAfterAComplaintWithNoPromptTheNextCommandFindsOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, o, c := connect(Options{Prompt: regexp.MustCompile("#")})
		go func() {
			defer close(c.done)
			play("r1#"+typed("go")+"% Invalid input\n«\x03»\nr1#", c, d.Output, false)
		}()
		err := d.Run(o, Command{Text: "go", Out: io.Discard})(t.Context())
		rig.Equal(t, "it is rejected", err != nil, true)
		d.Recover()
		rig.Equal(t, "something is left to cancel", d.Busy(), false)
		close(c.keys)
		<-c.done
	})
}

func TestLeavingEndsSoonAfterThePromptIsBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, o, _ := connect(Options{})
		d.prompt.Learn("r1#")
		d.task(o, nil)
		d.setCancel(d.newCommand(Command{Text: "go"}).cancel)
		_, _ = io.WriteString(d.Output, "^C\r\nr1#")
		start := time.Now()
		d.Leave()
		rig.Equal(t, "the time", time.Since(start), splitReadWait.min)
	})
}
