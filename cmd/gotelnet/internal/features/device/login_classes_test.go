package device

import (
	"regexp"
	"testing"

	"gotelnet/cmd/gotelnet/internal/features/job"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// arrival is a login that has heard the device's first output.
type arrival struct {
	login
	now    phase
	silent bool
}

func readGreeting(output string, setups ...func(*arrival)) reading {
	a := &arrival{login: login{device: newDevice()}, now: greeting}
	a.device.o.Warn = func(string) {}
	for _, change := range setups {
		change(a)
	}
	for _, piece := range reads(output) {
		a.read(piece)
	}
	return a.classify(a.now, a.silent)
}

func greets(t *testing.T, want class, delay wait, output string, setups ...func(*arrival)) {
	t.Helper()
	if got := readGreeting(output, setups...); got.class != want || got.delay != delay {
		t.Errorf("%v after %v, want %s after %v", got, got.delay, want, delay)
	}
}

func asAnn(a *arrival)         { a.device.o.User = "ann" }
func forShell(a *arrival)      { a.device.o.Shell = true }
func afterPassword(a *arrival) { a.password = awaitingVerdict }

func inPhase(now phase) func(*arrival) { return func(a *arrival) { a.now = now } }

func withPrompt(expr string) func(*arrival) {
	return func(a *arrival) { a.device.o.Prompt = regexp.MustCompile(expr) }
}

func TestTheFirstPromptIsProbedUnlessThatCouldAnswerSomething(t *testing.T) {
	greets(t, likePrompt, firstLineWait, "r1#")
	greets(t, likePrompt, briefWait, "Welcome\nr1#")
	greets(t, likePrompt, briefWait, "\nr1#", afterPassword)
	greets(t, likePrompt, briefWait, "Need help?\nrouter#")
	greets(t, likePrompt, briefWait, "Warning: press Enter twice\nr1#")
	greets(t, likePrompt, briefWait, "Welcome\nready: ", withPrompt("ready:"))
	greets(t, knownPrompt, atOnce, "Welcome\nready: ", withPrompt("ready:"), func(a *arrival) { a.probe = new(probe) })
	greets(t, knownPrompt, atOnce, "Session [1]: ", withPrompt(`\]:`))
	greets(t, knownPrompt, uncertainWait, "(gdb) ")
	greets(t, question, atOnce, "Erase all?\n> ")
	greets(t, question, atOnce, "Press Enter to erase the flash\n")
	greets(t, question, atOnce, "Press a key to accept these rules\nPress any key")
	greets(t, question, atOnce, "Proceed? ")
	greets(t, plainText, atOnce, overlong+" Password: ")
}

func TestAShellsPromptCanBeAnyTextThatAsksNothing(t *testing.T) {
	greets(t, likePrompt, uncertainWait, "board", forShell)
	greets(t, plainText, atOnce, "board")
	greets(t, plainText, atOnce, "Colour:", forShell)
	greets(t, plainText, atOnce, "Starting", forShell, func(a *arrival) { a.boot = bootRuns })
}

func TestAConsoleThatShowsNothing(t *testing.T) {
	silently := func(a *arrival) { a.silent = true }
	greets(t, silence, atOnce, "", silently)
	greets(t, plainText, atOnce, "text", silently)
	greets(t, blankLine, atOnce, "Welcome\n")
	greets(t, blankLine, atOnce, "Welcome\n", withPrompt(`x*$`))
	greets(t, blankLine, atOnce, "All files were removed\n")
	greets(t, blankLine, atOnce, "Return to base\n")
	greets(t, blankLine, atOnce, "r1#sh"+kernelLine)
	greets(t, typedAhead, atOnce, "r1#sh")
}

func TestABootIsLeftToRunOnlyForSomeoneWhoWillLogIn(t *testing.T) {
	const banner, count = "U-Boot 2023.01 (Jan 01 2023)\n", "Hit any key to stop autoboot: 2"
	greets(t, countdown, atOnce, banner, asAnn)
	greets(t, countdown, atOnce, count, asAnn)
	greets(t, blankLine, atOnce, banner)
	greets(t, allowedLine, briefWait, count)
	greets(t, allowedLine, briefWait, "Press any key to interrupt the reboot")
}

func TestCredentialsAreToldByTheirPlace(t *testing.T) {
	twice := func(a *arrival) { a.names = 2 }
	greets(t, passwordQuestion, atOnce, "annPassword: ", asAnn, inPhase(nameGiven))
	greets(t, plainText, atOnce, "annPassword: ", asAnn)
	rig.Equal(t, "a prompt with the name", readGreeting("ann> ", asAnn, inPhase(nameGiven)).text, "ann> ")
	greets(t, refusal, uncertainWait, "Username: ", twice)
	greets(t, passwordQuestion, atOnce, "Password: ", twice)
	greets(t, refusal, atOnce, "\nAccess denied\n", afterPassword)
	greets(t, blankLine, atOnce, "\nWelcome\nAccess denied to strangers\n", afterPassword)
}

func TestOnlyAFirstQuestionAsksForTheCodeOfASharedConsole(t *testing.T) {
	greets(t, codeQuestion, atOnce, job.CodeQuestion)
	greets(t, plainText, atOnce, "Welcome\n"+job.CodeQuestion)
	greets(t, allowedLine, briefWait, job.CodeQuestion, func(a *arrival) {
		a.device.o.Answers = []string{"Code:=1234"}
	})
}

func TestEnterFollowsAKeyOnlyIfNothingElseHasCome(t *testing.T) {
	greets(t, waitsForEnter, atOnce, "n", inPhase(keyGiven))
	greets(t, blankLine, atOnce, "n\n", inPhase(keyGiven))
	greets(t, plainText, atOnce, "nothing yet", inPhase(keyGiven))
}

func TestTheKeysForAHarmlessQuestion(t *testing.T) {
	for output, want := range map[string]string{
		"Press the space bar to start":            " ",
		"Press S to start":                        "S",
		"Press any key\n":                         "\r",
		"Press Ctrl-Y to begin\n*** Switch ***\n": "\x19",
		"Press Ctrl-Y to begin\nWait":             "",
		"new password> ":                          "\x03",
		"new password> \n":                        "",
		"Run the setup wizard? [y/n]\n":           "",
		"Terminal type [vt100]: \n":               "",
		"Go on [y]: ":                             "",
		"Destination filename [startup]? ":        "",
		"root [main]> ":                           "",
		"Colour: ":                                "",
	} {
		answer := readGreeting(output).answer
		if answer.enter {
			answer.text += "\r"
		}
		rig.Equal(t, output, answer.text, want)
	}
}

func TestTheEchoOfTheWakingKeysIsNoticedAfterALongGreeting(t *testing.T) {
	const echo = "^K\b \b\b \b"
	check(t, map[string]exchange{"a page": {script: page + page + "«\v\x15\f\x15»" + echo + "«n\r»n\nbox$ "}})
}
