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
func sees(t *testing.T, want class, believed wait, text, output string, setups ...setup) {
	t.Helper()
	s := newScene(t, text, output, setups...)
	if got := s.classify(s.now, s.silent); got.class != want || got.doubt != believed {
		t.Errorf("%v after %v, want %s after %v", got, got.doubt, want, believed)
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
	sees(t, knownPrompt, noAnswer, "go", "\nr1#")
	sees(t, knownPrompt, settle, "go", "go\n"+page+"r|1#")
	sees(t, knownPrompt, settle, "go", "go\nup\nr1#", func(s *scene) { s.answers = 1 })
	sees(t, knownPrompt, brief, "go", "go\nup\nr1#"+kernelLine)
	sees(t, knownPrompt, settle, "go", "go\n"+page+"r1#"+kernelLine)
	sees(t, knownPrompt, splitRead, "go", "go\nup\nr1#", asLast)
	sees(t, knownPrompt, brief, "go", "go\n"+page+"r1#", asLast)
	sees(t, knownPrompt, splitRead, "go", "go\n"+strings.Repeat(page, 20)+"r1#")
	sees(t, likePrompt, brief, "go", "go\nup\nr1#r1#")
}

func TestAnEarlierPromptIsKnownAgain(t *testing.T) {
	inMode := at("r1(config)#")
	sees(t, knownPrompt, atOnce, "end", "end\nr1#", inMode)
	sees(t, knownPrompt, unlikely, "end", "end\n"+page+"r1#", inMode)
	sees(t, knownPrompt, unlikely, "do show", "do show\nr1#", inMode)
	sees(t, plainText, atOnce, "end", "end\nr1#", inMode, ownPrompt(`\)#`))
}

func TestANewPromptIsProbedAfterAWaitThatFitsTheDoubt(t *testing.T) {
	sees(t, likePrompt, brief, "conf", "conf\nr1(config)#")
	sees(t, likePrompt, unlikely, "conf", "conf\n"+page+"r1(config)#")
	sees(t, likePrompt, settle, "db", "db\nsql1> ")
	sees(t, likePrompt, doubt, "db", "db\nsql1>")
	sees(t, likePrompt, settle, "hop", "hop\nfirewall # ")
	sees(t, likePrompt, settle, "2", "2\nPort Setup> ", at("Main Menu> "))
	sees(t, likePrompt, doubt, "db", "db\nversion 3\nsql1> ")
	sees(t, likePrompt, doubt, "go", "go\n42$ ", at("$ "))
	sees(t, likePrompt, doubt, "cd", "cd\n1# ", at("# "))
	sees(t, likePrompt, brief, "go", "go\n*r1#")
	sees(t, likePrompt, doubt, "go", "go\n*a>", at("a>"))
	sees(t, likePrompt, doubt, "go", "go\n42r1#")
	sees(t, knownPrompt, doubt, "gdb", "gdb\n(gdb) ")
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
	sees(t, likePrompt, brief, "conf", "\nr1(config)#")
	sees(t, plainText, atOnce, "certificate ca 01", "certificate ca 01\n<xml>")
}

func TestTheAnswerToAProbe(t *testing.T) {
	inMode := afterProbe("r1(config)#")
	sees(t, probeAnswer, atOnce, "conf", "\nr1(config)#", inMode)
	sees(t, probeAnswer, brief, "conf", "\nr1(conf)#", inMode)
	sees(t, knownPrompt, atOnce, "conf", "", inMode, unanswered)
	sees(t, silence, atOnce, "db", "", afterProbe("sql>"), unanswered)
	sees(t, plainText, doubt, "conf", "more output", inMode)
	sees(t, tookEnter, noAnswer, "conf", "\n", inMode)
	sees(t, tookEnter, atOnce, "conf", "\n"+page, inMode)
	sees(t, plainText, atOnce, "conf", page+"r1(config)#", inMode)
	sees(t, plainText, atOnce, "conf", strings.Repeat(kernelLine, maxHeld/10), inMode)
	sees(t, tookEnter, doubt, "go", "\nok", afterProbe("took"))
}

func TestAComplaintOrALogoutMayHaveNoPromptAfterIt(t *testing.T) {
	sees(t, complaint, unlikely, "go", "go\n% Invalid input\n")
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
	sees(t, allowedLine, brief, "go", "go\nSure? ", yes)
	sees(t, allowedLine, doubt, "go", "go\nSure?\n", yes)
	sees(t, allowedLine, doubt, "go", "go\nSure? Say so", yes)
	sees(t, allowedLine, brief, "go", "go\nSure? (yes/no) ", answering("Sure?=y"))
	sees(t, allowedKey, brief, "go", "go\nSure? ", answering("Sure?=y"))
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
	sees(t, pager, doubt, "show", "show\n"+anyKey)
	sees(t, pager, doubt, "go", "go\n"+page+anyKey)
	sees(t, question, atOnce, "go", "go\n"+anyKey)
	sees(t, question, atOnce, "show", "show\nPress any key to reset and continue")
	sees(t, question, atOnce, "show", "show\nPress Enter to continue?")
	sees(t, question, atOnce, "show", "show\nPress Enter to apply")
	sees(t, plainText, atOnce, "show", "show\nthere is more")
	sees(t, question, atOnce, "show", "show\nAll is lost.\n"+anyKey)
	sees(t, pager, doubt, "show", "show\n"+page+"All is lost.\n"+anyKey)
	sees(t, blankLine, atOnce, "show", "show\n--More--\n")
	sees(t, pager, doubt, "show", "show\n--More-- or (q)uit\n")
	sees(t, pager, doubt, "go", "go\nESC q Quit SPACE n Next Page ENTER Next Entry a All erased")
	sees(t, blankLine, atOnce, "go", "go\n\n", func(s *scene) { s.device.o.Pager = regexp.MustCompile("x*") })
	sees(t, pager, brief, "go", "go\nlines 1-23 ")
	sees(t, pager, brief, "go", "go\n"+page+":")
	sees(t, plainText, atOnce, "go", "go\n:")
	sees(t, plainText, atOnce, "go", "go\n"+page+"x")
	sees(t, pager, brief, "go", "go\n\x1b=\r\x1b[7mnotes\x1b[27m")
	sees(t, pager, brief, "go", "go\nWARNING: terminal is not fully functional\n-  (press RETURN)")
	sees(t, plainText, atOnce, "go", "go\nWARNING: terminal is not fully functional\nwait")
	sees(t, pager, brief, "go", "go\n<weiter>", func(s *scene) { s.device.o.Pager = regexp.MustCompile("<weiter>") })
}

func TestAPagerThatHasBeenSeenIsAnsweredAtOnce(t *testing.T) {
	again := func(s *scene) { s.lastPager = "--More--(10%)" }
	sees(t, pager, atOnce, "show", "show\n--More--(20%)", again)
	sees(t, pager, brief, "show", "show\n--More--(20%)"+kernelLine, again)
	sees(t, pager, brief, "show", "show\n[more]", again)
}

func TestTheWaitForABlocksNextLine(t *testing.T) {
	const asks = "Enter TEXT message. End with the character '#'.\n"
	banner := inBlock(block{isText: true, delimiter: "#"})
	sees(t, insideBlock, brief, "if x", "if x\n> ")
	sees(t, insideBlock, brief, "select", "select\n   ...> ")
	sees(t, insideBlock, brief, "select", "select\n    -> ")
	sees(t, insideBlock, brief, "echo 'a", "echo 'a\nquote> ")
	sees(t, insideBlock, brief, "motd", "motd\n"+asks)
	sees(t, insideBlock, doubt, "banner motd #", "banner motd #\n")
	sees(t, insideBlock, atOnce, "text", "text\n", banner)
	sees(t, insideBlock, noAnswer, "text", "", banner)
	sees(t, insideBlock, settle, "text", "text\n", inBlock(block{isText: true}))
	sees(t, insideBlock, settle, "text", "text\n", inBlock(block{isText: true, delimiter: "#", prompt: "> "}))
	sees(t, insideBlock, atOnce, "text", "text\n> ", inBlock(block{prompt: "> "}))
	sees(t, plainText, atOnce, "Sure? Yes", "Sure? ", banner)

	sees(t, question, atOnce, "text", "text\nSure? ", banner)
	sees(t, knownPrompt, noAnswer, "text", "\nr1#", inBlock(block{isText: true, delimiter: "%"}))
	sees(t, likePrompt, doubt, "text", "text\nout\n> ", inBlock(block{prompt: "> "}))
	sees(t, likePrompt, doubt, "go", "go\nout\n> ")
	sees(t, likePrompt, settle, "go", "\n> ")
	sees(t, blankLine, atOnce, "go", "\n")
	sees(t, blankLine, atOnce, "show motd", "show motd\n"+asks)
	sees(t, blankLine, atOnce, "motd", "motd\n"+page+asks)
	sees(t, complaint, unlikely, "banner motd #", "banner motd #\n% Invalid input\n")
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
