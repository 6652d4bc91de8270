package device

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/features/device/shell"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/output"
	"gotelnet/term"
)

// scene is a command that has been typed at "r1#", on a device that is known to echo.
type scene struct {
	*command
	now     phase
	silent  bool
	printed bytes.Buffer
}

// setup changes a scene before its output comes.
type setup func(*scene)

func newDevice() *Device {
	d := &Device{o: &Options{Layout: func() term.Layout { return term.Layout{Width: 511} }}}
	d.o.MayBeShared = func() bool { return true }
	d.Pauses = new(output.Pauses)
	d.link.pauses = d.Pauses
	d.screen.text.SetLayout(d.o.layout())
	d.shell.Use(shellConsole{d}, shell.Options{Warn: func(string) {}, Mask: d.withoutSecrets})
	return d
}

// reads splits output into the reads that | marks, and gives it a device's line ends.
func reads(output string) [][]byte {
	return bytes.Split([]byte(strings.ReplaceAll(output, "\n", "\r\n")), []byte("|"))
}

func newScene(t *testing.T, text, output string, setups ...setup) *scene {
	d := newDevice()
	d.link.ctx = t.Context()
	d.echoes, d.echoesOnce = true, true
	s := &scene{now: replying}
	s.command = &command{device: d, given: Command{Text: text, Shown: text, Out: &s.printed}}
	for _, change := range append([]setup{at("r1#")}, setups...) {
		change(s)
	}
	for _, piece := range reads(output) {
		if len(piece) > 0 {
			s.read(piece)
		}
	}
	return s
}

func at(prompt string) setup {
	return func(s *scene) {
		s.device.prompt.Learn(prompt)
		s.device.screen.clearUnfinished()
		s.device.screen.feed([]byte(s.device.block.promptOr(prompt)))
		s.command = s.device.newCommand(s.given)
	}
}

func inBlock(b block) setup {
	return func(s *scene) {
		b.opener = "opener"
		s.device.block = b
		at("r1#")(s)
	}
}

func ownPrompt(expr string) setup {
	return func(s *scene) { s.device.o.Prompt = regexp.MustCompile(expr) }
}
func answering(text string) setup { return func(s *scene) { s.device.o.Answers = []string{text} } }
func noEcho(s *scene)             { s.reply.echo.Expected = false }
func asLast(s *scene)             { s.given.Last = true }
func unanswered(s *scene)         { s.silent = true }

func afterProbe(candidate string) setup {
	return func(s *scene) {
		s.now = probing
		s.probe = &probe{candidate}
		s.reply.beginProbe(s.reply.waiting())
	}
}

// sees checks the class of the line at which the device waits, and how long it must stay there.
func sees(t *testing.T, want class, delay wait, text, output string, setups ...setup) {
	t.Helper()
	s := newScene(t, text, output, setups...)
	if got := s.classify(s.now, s.silent); got.class != want || got.delay != delay {
		t.Errorf("%v after %v, want %s after %v", got, got.delay, want, delay)
	}
}

const (
	kernelLine = "[   12.345678] eth0: link up\n"
	syslogLine = "*Mar  1 00:00:01: %LINK-3-UPDOWN: Gi0/1 is up\n"
)

var (
	page     = strings.Repeat("a line of output that is long enough\n", text.SmallestPage)
	overlong = strings.Repeat("x", text.MaxLine)
)

func TestAKnownPromptIsBelievedAtOnceUnlessItMayBeOldOrOutput(t *testing.T) {
	sees(t, knownPrompt, atOnce, "go", "go\nup\nr1#")
	sees(t, knownPrompt, atOnce, "go", "go\n"+page+"r1#")
	sees(t, knownPrompt, atOnce, "go", "go\nup\nr|1#")
	sees(t, knownPrompt, atOnce, "go", "r1#", noEcho)
	sees(t, knownPrompt, noAnswerWait, "go", "\nr1#")
	sees(t, knownPrompt, settleWait, "go", "go\n"+page+"r|1#")
	sees(t, knownPrompt, settleWait, "go", "go\nup\nr1#", func(s *scene) { s.answers = 1 })
	sees(t, knownPrompt, briefWait, "go", "go\nup\nr1#"+kernelLine)
	sees(t, knownPrompt, settleWait, "go", "go\n"+page+"r1#"+kernelLine)
	sees(t, knownPrompt, splitReadWait, "go", "go\nup\nr1#", asLast)
	sees(t, knownPrompt, briefWait, "go", "go\n"+page+"r1#", asLast)
	sees(t, knownPrompt, splitReadWait, "go", "go\n"+strings.Repeat(page, 20)+"r1#")
	sees(t, likePrompt, briefWait, "go", "go\nup\nr1#r1#")
}

func TestAnEarlierPromptIsKnownAgain(t *testing.T) {
	inMode := at("r1(config)#")
	sees(t, knownPrompt, atOnce, "end", "end\nr1#", inMode)
	sees(t, knownPrompt, unlikelyWait, "end", "end\n"+page+"r1#", inMode)
	sees(t, knownPrompt, unlikelyWait, "do show", "do show\nr1#", inMode)
	sees(t, plainText, atOnce, "end", "end\nr1#", inMode, ownPrompt(`\)#`))
}

func TestANewPromptIsProbedAfterAWaitThatFitsTheDoubt(t *testing.T) {
	sees(t, likePrompt, briefWait, "conf", "conf\nr1(config)#")
	sees(t, likePrompt, unlikelyWait, "conf", "conf\n"+page+"r1(config)#")
	sees(t, likePrompt, settleWait, "db", "db\nsql1> ")
	sees(t, likePrompt, uncertainWait, "db", "db\nsql1>")
	sees(t, likePrompt, settleWait, "hop", "hop\nfirewall # ")
	sees(t, likePrompt, settleWait, "2", "2\nPort Setup> ", at("Main Menu> "))
	sees(t, likePrompt, uncertainWait, "db", "db\nversion 3\nsql1> ")
	sees(t, likePrompt, uncertainWait, "go", "go\n42$ ", at("$ "))
	sees(t, likePrompt, uncertainWait, "cd", "cd\n1# ", at("# "))
	sees(t, likePrompt, briefWait, "go", "go\n*r1#")
	sees(t, likePrompt, uncertainWait, "go", "go\n*a>", at("a>"))
	sees(t, likePrompt, uncertainWait, "go", "go\n42r1#")
	sees(t, knownPrompt, uncertainWait, "gdb", "gdb\n(gdb) ")
	sees(t, knownPrompt, atOnce, "go", "go\nready: ", ownPrompt(`ready:`))
	sees(t, plainText, atOnce, "conf", "conf\nr1(config)#", ownPrompt(`^r1#`))
}

func TestTextThatOnlyEndsLikeAPromptIsNotProbed(t *testing.T) {
	sees(t, plainText, atOnce, "go", "go\n<xml>")
	sees(t, plainText, atOnce, "go", "go\nWipe the disk?\nyes1> ")
	sees(t, plainText, atOnce, "copy", "copy\nCopying ####", at("#"))
	sees(t, question, atOnce, "go", "go\nErase? r1#")
	sees(t, plainText, atOnce, "conf", "conf\nr1(config)#", func(s *scene) { s.probed = "r1(config)#" })
	sees(t, plainText, atOnce, "go", "\nr1#r1#r1#")
	sees(t, plainText, atOnce, "conf", "\nr1#co")
	sees(t, likePrompt, briefWait, "conf", "\nr1(config)#")
	sees(t, plainText, atOnce, "certificate ca 01", "certificate ca 01\n<xml>")
}

func TestTheAnswerToAProbe(t *testing.T) {
	inMode := afterProbe("r1(config)#")
	sees(t, probeAnswer, atOnce, "conf", "\nr1(config)#", inMode)
	sees(t, probeAnswer, briefWait, "conf", "\nr1(conf)#", inMode)
	sees(t, knownPrompt, atOnce, "conf", "", inMode, unanswered)
	sees(t, silence, atOnce, "db", "", afterProbe("sql>"), unanswered)
	sees(t, plainText, uncertainWait, "conf", "more output", inMode)
	sees(t, tookEnter, noAnswerWait, "conf", "\n", inMode)
	sees(t, tookEnter, atOnce, "conf", "\n"+page, inMode)
	sees(t, plainText, atOnce, "conf", page+"r1(config)#", inMode)
	sees(t, plainText, atOnce, "conf", strings.Repeat(kernelLine, maxHeld/10), inMode)
	sees(t, tookEnter, uncertainWait, "go", "\nok", afterProbe("took"))
}

func TestAComplaintOrALogoutMayHaveNoPromptAfterIt(t *testing.T) {
	sees(t, complaint, unlikelyWait, "go", "go\n% Invalid input\n")
	sees(t, complaint, atOnce, "go", "go\n% Invalid input\n"+strings.Repeat(page, 200))
	sees(t, blankLine, atOnce, "go", "go\n"+strings.Repeat(page, 200))
	sees(t, loggedOut, atOnce, "exit", "exit\nBye\n")
	sees(t, blankLine, atOnce, "exit", "exit\n", unanswered)
	sees(t, question, atOnce, "go", "go\n"+kernelLine, func(s *scene) { s.reply.previous = "Save first?" })
	sees(t, question, atOnce, "exit", "exit\nSave first? ")
	sees(t, question, atOnce, "go", "go\nSave first?\n")
	sees(t, plainText, atOnce, "go", "go\nSave first?\nsaving")
}

func TestARequestIsAnsweredOnlyAfterTheEchoAndNotForEver(t *testing.T) {
	yes := answering("Sure?=yes")
	sees(t, allowedLine, briefWait, "go", "go\nSure? ", yes)
	sees(t, allowedLine, uncertainWait, "go", "go\nSure?\n", yes)
	sees(t, allowedLine, uncertainWait, "go", "go\nSure? Say so", yes)
	sees(t, allowedLine, briefWait, "go", "go\nSure? (yes/no) ", answering("Sure?=y"))
	sees(t, allowedKey, briefWait, "go", "go\nSure? ", answering("Sure?=y"))
	sees(t, question, atOnce, "go", "go\nSure? ", answering(" =y"))
	sees(t, question, atOnce, "go", "\nSure? ", yes)
	sees(t, question, atOnce, "go", "go\nSure? ", yes, func(s *scene) { s.answers = text.MaxAnswers })
	sees(t, question, atOnce, "go", "go\n"+overlong+" Sure? ", yes)
	sees(t, question, atOnce, "go", "go\n"+overlong+" Sure?\n", yes)
	sees(t, knownPrompt, atOnce, "go", "go\nSure? ", yes, ownPrompt(`Sure\?`))
	sees(t, nameQuestion, atOnce, "enable", "enable\nUsername: ")
	sees(t, plainText, atOnce, "enable", "enable\nUsername: ", func(s *scene) { s.gaveName = true })
}

func TestAPagerIsToldFromARequestThatConsents(t *testing.T) {
	const anyKey = "Press any key to continue"
	sees(t, pager, uncertainWait, "show", "show\n"+anyKey)
	sees(t, pager, uncertainWait, "go", "go\n"+page+anyKey)
	sees(t, question, atOnce, "go", "go\n"+anyKey)
	sees(t, question, atOnce, "show", "show\nPress any key to reset and continue")
	sees(t, question, atOnce, "show", "show\nPress Enter to continue?")
	sees(t, question, atOnce, "show", "show\nPress Enter to apply")
	sees(t, plainText, atOnce, "show", "show\nthere is more")
	sees(t, question, atOnce, "show", "show\nAll is lost.\n"+anyKey)
	sees(t, pager, uncertainWait, "show", "show\n"+page+"All is lost.\n"+anyKey)
	sees(t, blankLine, atOnce, "show", "show\n--More--\n")
	sees(t, pager, uncertainWait, "show", "show\n--More-- or (q)uit\n")
	sees(t, pager, uncertainWait, "go", "go\nESC q Quit SPACE n Next Page ENTER Next Entry a All erased")
	sees(t, blankLine, atOnce, "go", "go\n\n", func(s *scene) { s.device.o.Pager = regexp.MustCompile("x*") })
	sees(t, pager, briefWait, "go", "go\nlines 1-23 ")
	sees(t, pager, briefWait, "go", "go\n"+page+":")
	sees(t, plainText, atOnce, "go", "go\n:")
	sees(t, plainText, atOnce, "go", "go\n"+page+"x")
	sees(t, pager, briefWait, "go", "go\n\x1b=\r\x1b[7mnotes\x1b[27m")
	sees(t, pager, briefWait, "go", "go\nWARNING: terminal is not fully functional\n-  (press RETURN)")
	sees(t, plainText, atOnce, "go", "go\nWARNING: terminal is not fully functional\nwait")
	sees(t, pager, briefWait, "go", "go\n<weiter>", func(s *scene) {
		s.device.o.Pager = regexp.MustCompile("<weiter>")
	})
}

func TestAPagerThatHasBeenSeenIsAnsweredAtOnce(t *testing.T) {
	again := func(s *scene) { s.lastPager = "--More--(10%)" }
	sees(t, pager, atOnce, "show", "show\n--More--(20%)", again)
	sees(t, pager, briefWait, "show", "show\n--More--(20%)"+kernelLine, again)
	sees(t, pager, briefWait, "show", "show\n[more]", again)
}

func TestTheWaitForABlocksNextLine(t *testing.T) {
	const asks = "Enter TEXT message. End with the character '#'.\n"
	banner := inBlock(block{isText: true, delimiter: "#"})
	sees(t, insideBlock, briefWait, "if x", "if x\n> ")
	sees(t, insideBlock, briefWait, "select", "select\n   ...> ")
	sees(t, insideBlock, briefWait, "select", "select\n    -> ")
	sees(t, insideBlock, briefWait, "echo 'a", "echo 'a\nquote> ")
	sees(t, insideBlock, briefWait, "motd", "motd\n"+asks)
	sees(t, insideBlock, uncertainWait, "banner motd #", "banner motd #\n")
	sees(t, insideBlock, atOnce, "text", "text\n", banner)
	sees(t, insideBlock, noAnswerWait, "text", "", banner)
	sees(t, insideBlock, settleWait, "text", "text\n", inBlock(block{isText: true}))
	sees(t, insideBlock, settleWait, "text", "text\n", inBlock(block{isText: true, delimiter: "#", prompt: "> "}))
	sees(t, insideBlock, atOnce, "text", "text\n> ", inBlock(block{prompt: "> "}))
	sees(t, plainText, atOnce, "Sure? Yes", "Sure? ", banner)

	sees(t, question, atOnce, "text", "text\nSure? ", banner)
	sees(t, knownPrompt, noAnswerWait, "text", "\nr1#", inBlock(block{isText: true, delimiter: "%"}))
	sees(t, likePrompt, uncertainWait, "text", "text\nout\n> ", inBlock(block{prompt: "> "}))
	sees(t, likePrompt, uncertainWait, "go", "go\nout\n> ")
	sees(t, likePrompt, settleWait, "go", "\n> ")
	sees(t, blankLine, atOnce, "go", "\n")
	sees(t, blankLine, atOnce, "show motd", "show motd\n"+asks)
	sees(t, blankLine, atOnce, "motd", "motd\n"+page+asks)
	sees(t, complaint, unlikelyWait, "banner motd #", "banner motd #\n% Invalid input\n")
	sees(t, plainText, atOnce, "banner motd #", "banner motd #\nwait")
	sees(t, blankLine, atOnce, "banner motd #", "banner motd #\n"+page)
	sees(t, blankLine, atOnce, "banner motd #", "banner motd #\n", inBlock(block{prompt: "> "}))
}

func TestTheEchoOfAnActiveKeyCountsHoweverItIsDrawn(t *testing.T) {
	beforeEnter := func(s *scene) {
		s.now = typing
		s.typed = &typedLine{text: s.given.Text}
	}
	sees(t, waitsForEnter, atOnce, "ls a?", "ls\b\bls a?", beforeEnter)
	sees(t, waitsForEnter, atOnce, "ls a?", "ls a\n?", beforeEnter)
}
