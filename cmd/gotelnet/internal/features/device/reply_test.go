package device

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestTheEchoIsLeftOutOfTheReply(t *testing.T) {
	long := "set description " + strings.Repeat("abcdefghij", 3)
	for _, c := range []struct {
		text, output, want string
		setups             []setup
	}{
		{"say é?", "say ??\nup\n", "up\n", nil},
		{"say a b", "sayab\nup\n", "up\n", []setup{noEcho}},
		{"say é", "say ?\nup\n", "up\n", []setup{noEcho}},
		{"log [ 1.5] x", "log [ 1.5] x\nup\n", "up\n", []setup{noEcho}},
		{"go", "old\ngo\nup\n", "up\n", nil},
		{"go", "\nr1#\ngo\nup\n", "up\n", []setup{noEcho}},
		{"go", kernelLine + "up\n", kernelLine + "up\n", []setup{noEcho}},
		{"go", strings.Repeat(kernelLine, text.MaxBeforeEcho) + "go\nup\n", "up\n", nil},
		{long, long[:25] + "\n" + long[25:35] + "\n" + long[35:] + "\nup\n", "up\n", nil},
		{"go", "up\n", "up\n", []setup{noEcho}},
		{"go", "\n\nup\n", "up\n", []setup{noEcho}},
		{"go", "old\n\nr1#x\n", "old\nr1#x\n", nil},
		{"go", "r1#r1#\n", "", nil},
	} {
		rig.Equal(t, c.output, string(newScene(t, c.text, c.output, c.setups...).reply.lines()), c.want)
	}
}

func TestOutputIsPassedOnUnlessItMayBeAnEchoOrAComplaint(t *testing.T) {
	strict := func(s *scene) { s.reply.rejection.Rules.Strict = true }
	beforeEnter := func(s *scene) { s.typed = &typedLine{text: s.given.Text} }
	flood := strings.Repeat(page, 200)
	for _, c := range []struct {
		output string
		passes bool
		setups []setup
	}{
		{"go\nup\n", true, nil},
		{"old\n", false, nil},
		{"go\nup\n", false, []setup{strict}},
		{"go\nup\n", false, []setup{beforeEnter}},
		{"up\n", false, []setup{noEcho, afterProbe("r1>")}},
		{"go\n" + flood, true, []setup{strict}},
		{"go\nNot found: x does not exist\n", false, nil},
		{"go\n% Invalid input\n" + flood, false, nil},
		{"go\nx does not exist\n" + strings.Repeat(kernelLine, maxHeld/10), true, nil},
	} {
		s := newScene(t, "go", c.output, c.setups...)
		rig.Check(t, s.flush(true))
		rig.Equal(t, fmt.Sprintf("%.40q is passed on", c.output), s.printed.Len() > 0, c.passes)
	}
}

func TestOnlyNewTextPutsAWaitOff(t *testing.T) {
	const stamped = "12:00:01 copying\n"
	for _, c := range []struct {
		text, before, output string
		want                 news
	}{
		{"go", "go\n", "up\n", newText},
		{"go", "go\n", kernelLine, consoleLog},
		{"go", "go\n", stamped, stampedText},
		{"show log", "show log\n", syslogLine, stampedText},
		{"show log", "show log\n", "up\n", newText},
		{"go", "go\n", strings.Repeat(kernelLine, 40), newText},
		{"go", "go\n", "up\n" + kernelLine, newText},
		{"go", "go\nup\n" + kernelLine, "up\n" + kernelLine, consoleLog},
		{"go", "go\n", "\nr1#" + kernelLine, consoleLog},
	} {
		rig.Equal(t, c.output, newScene(t, c.text, c.before).read(reads(c.output)[0]), c.want)
	}
}

func TestALogMessageIsCutFromItsLine(t *testing.T) {
	for line, want := range map[string]string{
		"r1#12:00:01 up": "r1#", "Sure? " + kernelLine: "Sure? ", "  " + kernelLine: "", "[   12.": "",
		"sshd[7]: up": "", overlong + kernelLine: overlong + kernelLine,
	} {
		rig.Equal(t, line, text.WithoutLog(line, "r1#"), want)
	}
	rig.Equal(t, "a log line alone", text.WithoutLog("sshd[7]: up", "r1#"), "")
}

func TestAPagersPaddingIsDroppedUnlessItIsEndless(t *testing.T) {
	rig.Equal(t, "a screenful", string(text.Lines("a\n~\n\n").WithoutPadding()), "a\n")
	endless := strings.Repeat("\n", 64<<10)
	rig.Equal(t, "the length", len(text.Lines(endless).WithoutPadding()), len(endless))
}

func TestOutputBeforeAPagerIsKept(t *testing.T) {
	for line, want := range map[string]int{"up--More--": 2, "\t--More-- or quit": 0, "More: press SPACE": 0} {
		r, found := classifyPager(waitingLine{text: line}, pagerContext{})
		rig.Equal(t, line, fmt.Sprint(found, r.outputBefore), fmt.Sprint(true, want))
	}
	rig.Equal(t, "the key", pagerKeys("More? (y/n)").text, "y")
}

func TestWhereAComplaintCounts(t *testing.T) {
	const data = "a\nb\nc\nd\ne\n"
	allowing := text.Rejections{Allow: regexp.MustCompile("Invalid")}
	for _, c := range []struct {
		text, reply string
		rules       text.Rejections
		rejected    bool
	}{
		{"go", "% Invalid input\n", allowing, false},
		{"show", "x: permission denied\n" + data, text.Rejections{}, false},
		{"show", data + "   ^\nf\n", text.Rejections{}, false},
		{"go", "a\n   ^\n" + data, text.Rejections{}, true},
		{"go", "^\n" + data, text.Rejections{}, true},
		{"go", "a\n^\n" + data, text.Rejections{}, false},
		{"go", "% Invalid input\n" + data, text.Rejections{}, true},
		{"go", data + "commit failed\n\n\n\n\n", text.Rejections{}, true},
		{"go", data + "commit failed\n", text.Rejections{OnlyOwn: true}, false},
		{"go", "failed " + overlong + "\n", text.Rejections{}, false},
		{"enable", "No password set\n", text.Rejections{}, true},
		{"enable", "Welcome\n", text.Rejections{}, false},
		{"show", "No password set\n", text.Rejections{}, false},
	} {
		s := newScene(t, c.text, c.text+"\n"+c.reply, func(s *scene) {
			s.device.o.Rejections = c.rules
			at("r1#")(s)
		})
		rig.Equal(t, fmt.Sprintf("%.40q is rejected", c.reply), s.conclude("r1#") != nil, c.rejected)
	}
}

func TestAFailureShowsTheComplaintFromItsFirstLine(t *testing.T) {
	for reply, want := range map[string]string{
		"ok\nx does not exist\nfailed\n":  "  x does not exist\n  failed",
		"   ^\n":                          "     ^",
		"a\nb\nc\nd\ne\nfailed\n\n\n\n\n": "",
		"% Bad mask\n":                    "",
		"% Bad mask\n" + strings.Repeat("x\n", 41): "  % Bad mask" +
			strings.Repeat("\n  x", 39) + "\n(and 2 more lines)",
	} {
		rig.Equal(t, reply, report.Of(newScene(t, "go", "go\n"+reply).conclude("r1#")).Hint, want)
	}
}

func TestWhatEndsAText(t *testing.T) {
	for command, want := range map[string]string{"banner motd #": "#", "banner motd #Hi#": "", "key-string": "quit"} {
		rig.Equal(t, command, text.DelimiterOf(command), want)
	}
	for _, c := range []struct {
		delimiter, line string
		isText          bool
	}{{"", "a", false}, {"EOF", "EOF is near", true}, {"^C", "bye ^C", false}, {"c", "abc", false}, {"#", "2^8", true}} {
		b := block{isText: true, delimiter: c.delimiter}
		rig.Equal(t, c.line, b.takesAsText(c.line), c.isText)
		rig.Check(t, b.check(Command{Text: c.line}))
	}
}

func TestAProbeRepeatsNoCommandAndOpensNoBlock(t *testing.T) {
	_, atUBoot := newProbe("=> ", false)
	_, atPython := newProbe(">>> ", true)
	rig.Equal(t, "the keys before Enter", [2]string{atUBoot.text, atPython.text}, [2]string{" ", ""})
}

func TestWhatAPromptMayBecome(t *testing.T) {
	rig.Equal(t, "a counter", text.IsPromptVariant("1> ", "2> ", ""), true)
	rig.Equal(t, "a prompt that is worded like an order", text.IsPromptVariant("select a> ", "select b> ", ""), true)
	rig.Equal(t, "an order", text.IsPromptVariant("enter> ", "r1 please enter a name> ", ""), false)
}

func TestAQuestionThatHasBeenPassedOnIsRemembered(t *testing.T) {
	s := newScene(t, "go", "go\nSave first?\n")
	s.reply.releaseLines()
	s.read([]byte("\r\n"))
	s.reply.releaseLines()
	rig.Equal(t, "the last text", s.reply.previous, "Save first?")
}

func TestOutputBeforeAPagerStaysOnItsLine(t *testing.T) {
	s := newScene(t, "show", "show\nup--More--")
	s.reply.erasePager(s.classify(replying, false))
	s.read([]byte("\r\nnext\r\n"))
	rig.Equal(t, "the reply", string(s.reply.lines()), "up\nnext\n")
}

func TestAPromptCountsOnlyIfItsNumberHasChanged(t *testing.T) {
	var p text.Prompt
	p.Learn("r1#")
	p.Learn("r1#")
	rig.Equal(t, "r2# is the prompt", p.IsLatest("r2#"), false)
}

func TestOutputBeforeAPromptIsWhatTheProbeDoesNotBringBack(t *testing.T) {
	for _, c := range [][3]string{{"42r1#", "r1#", "42"}, {"r1#", "r2(a)#", ""}, {"12> ", "2> ", ""}} {
		rig.Equal(t, c[0], (&probe{c[0]}).outputBefore(waitingLine{text: c[1]}), c[2])
	}
}

func TestTheLineBeforeALogLineWaitsOnlyIfNoOutputLiesBetween(t *testing.T) {
	for output, want := range map[string]string{
		"go\nSure?\n" + kernelLine:      "Sure?",
		"go\n" + kernelLine + "Sure?\n": "",
	} {
		rig.Equal(t, output, newScene(t, "go", output).reply.waitingAfter("r1#").text, want)
	}
}

func TestTheLastFewLinesBeginWithAWholeLine(t *testing.T) {
	rig.Equal(t, "the lines", string(text.Lines(overlong+"\nlast\n").LastFew()), "last\n")
}
