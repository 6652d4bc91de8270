package commands

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
)

func TestABadLineIsRefusedWithItsCause(t *testing.T) {
	const unset, quote = "NONESUCH", "quote"
	for line, want := range map[string]string{
		"put a":                        "usage",
		"environ export":               "usage",
		`environ export ""`:            "usage",
		"environ export A B":           "usage",
		`environ define "" x`:          "usage",
		`environ define A "x`:          quote,
		"environ define A ${NONESUCH}": unset,
		"grant x":                      "usage",
		"run -o":                       "usage",
		`run -o "" show`:               "usage",
		"run -o ${NONESUCH} show":      unset,
		"run ${NONESUCH}":              unset,
		`expect "a`:                    quote,
		"expect ${NONESUCH}":           unset,
		"expect -r ${NONESUCH}":        unset,
		"write":                        "usage",
		"send do":                      "Need an argument",
		`open "h`:                      "usage",
		"serial speed x":               "not a speed",
		"serial speed 9600 8n1":        "usage",
		`serial speed ""`:              "usage",
		"serial dtr maybe":             "usage",
		"serial break 1 2":             "usage",
		"serial +":                     "unknown",
		"on -i soon write x":           "soon",
		`on "" write x`:                "must not match",
		"on -k zz status":              "not a control key",
		"on -k ^P open h":              "cannot open",
		"on -r -k ^P status":           "a rule may only",
		"set location ${NONESUCH}":     unset,
		"set escape =":                 "",
		"set crlf=on":                  "",
		"set crlf = on":                "",
		"open --unix s":                "",
		"writeln":                      "",
		"send intr":                    "",
		"on -k write x":                "",
		"expect -r a(":                 "missing closing",
		"expect -x a(":                 "",
		"expect '-r'":                  "",
		"set no-escape":                "",
		"serial break on":              "",
		"exit now":                     "",
		"writeln a # ${NONESUCH}":      unset,
		"serial break soon":            "usage",
		"serial 8n":                    "not a speed",
		"serial 8x":                    "not a speed",
		"run -o ~/${NONESUCH} x":       unset,
	} {
		_, err := Parse(line, Script)
		if got := fmt.Sprint(err); (err == nil) != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: the error is %s, want %q", line, got, want)
		}
	}
}

func TestOnlyAWholeSettingsNameGetsTheHintToUseSet(t *testing.T) {
	for line, want := range map[string]bool{"keepalive 5": true, "keepal 5": false} {
		_, err := Parse(line, Prompt)
		rig.Equal(t, line, strings.Contains(report.Of(err).Hint, "'set "), want)
	}
}

func TestWhatALineSets(t *testing.T) {
	t.Setenv("ROOM", "Lab")
	t.Setenv("NAME", "location")
	t.Setenv("EMPTY", "")
	for _, c := range []struct {
		source  Source
		lines   string
		setting *settings.Setting
		want    string
	}{
		{Prompt, "set location ${ROOM}", settings.Location.Setting, "${ROOM}"},
		{Script, "set ${NAME} ${ROOM}", settings.Location.Setting, "Lab"},
		{Script, "set term ${EMPTY}", settings.Term.Setting, ""},
		{ConfigFile, "set location ${NONESUCH}", settings.Location.Setting, "${NONESUCH}"},
		{ConfigFile, "set password-command echo ${ROOM}", settings.PasswordCommand.Setting, "echo ${ROOM}"},
		{ConfigFile, "set log a #1", settings.Log.Setting, "a #1"},
		{ConfigFile, "set log a # mine", settings.Log.Setting, "a"},
		{Prompt, "set location a = b", settings.Location.Setting, "a = b"},
		{Script, "set password-command echo ${ROOM}", settings.PasswordCommand.Setting, "echo Lab"},
		{Prompt, "set no-timestamps", settings.Timestamps.Setting, "off"},
		{Prompt, "set escape =", settings.Escape.Setting, "="},
		{Prompt, "set no-escape", settings.Escape.Setting, "off"},
		{Prompt, "unset ttyloc;unset no-ttyloc", settings.TTYLoc.Setting, "on"},
	} {
		rig.Equal(t, c.lines, c.setting.Show(storeAfter(t, c.source, c.lines)), c.want)
	}
}

func TestAnswersAddUp(t *testing.T) {
	store := storeAfter(t, Script, "set answer A?=y;set answer B?=n")
	rig.Equal(t, "the answers", fmt.Sprint(settings.Answer.In(store)), "[A?=y B?=n]")
}

func TestAProtectionAtTheTopOfAScriptIsInTime(t *testing.T) {
	step, err := Parse("set tls on", Script)
	rig.Check(t, err)
	rig.Equal(t, "complaints", len(Review([]Step{step}, true)), 0)
}

func TestAnOnConnectFileEndsAtInteractAndPrintsNothing(t *testing.T) {
	var steps []Step
	for _, line := range []string{"run show", "interact", "run more"} {
		step, err := Parse(line, Script)
		rig.Check(t, err)
		steps = append(steps, step)
	}
	steps = ForEachConnection(steps)
	rig.Equal(t, "steps", len(steps), 1)
	rig.Equal(t, "it prints", slices.ContainsFunc(steps, Step.Prints), false)
}

func storeAfter(t *testing.T, source Source, lines string) *settings.Store {
	t.Helper()
	store := settings.NewStore()
	for line := range strings.SplitSeq(lines, ";") {
		step, err := Parse(line, source)
		rig.Check(t, err)
		_, err = step.Edit(store)
		rig.Check(t, err)
	}
	return store
}

func TestAVariableThatIsNotExpandedStaysAsItIsWritten(t *testing.T) {
	t.Setenv("ROOM", "Lab")
	for source, value := range map[Source]string{Prompt: "${ROOM}", ConfigFile: "${NONESUCH}"} {
		rig.Equal(t, "the value", *storeAfter(t, source, "environ define A "+value).Variables()["A"].Value, value)
	}
	_, err := Parse("set log ${NONESUCH}", ConfigFile)
	rig.Contains(t, fmt.Sprint(err), "NONESUCH")
}

func TestAJobWaitsForItsTurnAsLongAsTheUserHasSaid(t *testing.T) {
	for lines, want := range map[string]time.Duration{
		"": settings.Forever, "set expect-timeout 5": 5 * time.Second, "set expect-timeout 0": settings.Forever,
		"set expect-timeout 5;set timeout 60": settings.Forever,
	} {
		rig.Equal(t, lines, turnTimeout(storeAfter(t, Script, lines)), want)
	}
}

func TestHelpIsOnlyTextToACommandThatSendsText(t *testing.T) {
	step, err := Parse("writeln help", Script)
	rig.Check(t, err)
	rig.Equal(t, "the text", step.text, "help")
}
