package commands

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

func TestEveryCommandAndSettingHasAnExampleThatWorks(t *testing.T) {
	var examples []string
	for _, c := range Table() {
		if example, ok := commandExamples[c.Name]; ok {
			examples = append(examples, strings.Split(example, "\n")...)
		} else if c.Args != "" {
			t.Errorf("%s has no example", c.Name)
		}
	}
	for _, s := range settings.All() {
		examples = append(examples, settingExample(s))
	}
	for _, example := range examples {
		if _, err := Parse(example, Script); err != nil {
			t.Errorf("%s: %v", example, err)
		}
	}
}

func TestASlipAtThePromptGetsItsHint(t *testing.T) {
	for line, want := range map[string]string{
		"log x.log": "'set log FILE'", "connect core1": "'open core1'", "mail 25": "'open mail 25'",
		"192.0.2.7": "'open 192.0.2.7'", "ann@r1 2003": "'open ann@r1 2003'", "rules": "'on'", "stauts": "status",
	} {
		_, err := Parse(line, Prompt)
		rig.Contains(t, report.Of(err).Hint, want)
	}
}

func TestACommentMayFollowAQuotedText(t *testing.T) {
	for line, want := range map[string]string{
		`writeln "show clock" # ask`: "show clock", `write 'a # b' #c`: "a # b", `writeln done # text`: "done # text",
		`writeln "a" "b" # c`: `"a" "b" # c`,
	} {
		step, err := Parse(line, Script)
		rig.Check(t, err)
		rig.Equal(t, line, step.text, want)
	}
}
