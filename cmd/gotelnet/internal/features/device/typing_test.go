package device

import (
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

func TestEnterFollowsAnActiveKeyOnlyIfTheEchoIsFaithful(t *testing.T) {
	const cleared, notRun = "«\x05\x15»\r\x1b[Kr1# ", "was not run"
	check(t, map[string]exchange{
		"help": {
			script:   "r1# «no bgp ?»no bgp ?\n  all\nr1# no bgp " + cleared,
			commands: "no bgp ?",
			printed:  "  all\n",
		},
		"a comment": {
			script:   "r1# «! so?»! so\n% There is no matched command.\nr1# ! so" + cleared,
			commands: "! so?",
		},
		"a text": {
			script:   "r1# «name so?»name so\n  WORD\nr1# name so" + cleared,
			commands: "name so?",
			failure:  notRun,
		},
		"a dropped key": {
			script:   "r1# «name a?b»name a\n  WORD\nr1# name ab" + cleared,
			commands: "name a?b",
			failure:  notRun,
		},
		"completion": {script: "r1# «rel\t»reload " + cleared, commands: "rel\t", failure: notRun},
		"a lost tab": {script: "r1# «a\tb»a\ab" + cleared, commands: "a\tb", failure: notRun},
		"paged help": {
			script:   "r1# «show ?»show ?\n  a\n--More--« »\r\x1b[K  b\nr1# show " + cleared,
			commands: "show ?",
			printed:  "  a\n  b\n",
		},
		"text in a shell": {script: "box$ «ls a?»ls a?«\r»\nab\nbox$ ", commands: "ls a?", printed: "ab\n"},
		"a tab as text":   {script: "box$ «a\tb»a\tb«\r»\nok\nbox$ ", commands: "a\tb", printed: "ok\n"},
		"a log line after the echo": {
			script:   "box$ «ls a?»ls a?\n" + syslogLine + "«\r»ab\nbox$ ",
			commands: "ls a?",
			printed:  "ab\n",
		},
		"whole lines": {script: "r1# " + typed("say ?") + "ok\nr1# ", commands: "say ?", printed: "ok\n"},
	})
}

func TestEnterFollowsALongCommandOnlyIfItsEndIsEchoed(t *testing.T) {
	start := "rm -r " + strings.Repeat("/folder", 40)
	const end = "/only/this/one/file"
	echoes := func(echo, rest string) exchange {
		return exchange{script: "r1# «" + start + end + "»" + echo + rest, commands: start + end}
	}
	const runs = "«\r»\nr1# "
	cut := echoes(start+"\a\a", "«\x05\x15»\r\x1b[Kr1# ")
	cut.failure = "was not run"
	check(t, map[string]exchange{
		"cut":      cut,
		"whole":    echoes(start+end, runs),
		"wrapped":  echoes(start+"/only/this/o \r\x1b[Kn\rne/file", runs),
		"scrolled": echoes("$folder/folder"+end, runs),
	})
}

func TestHelpIsNoSuccessWhereASettingWasMeant(t *testing.T) {
	helps := func(prompt, line string, options Options) exchange {
		rest := strings.NewReplacer("?", "", "\x16", "").Replace(line)
		script := prompt + "«" + line + "»" + rest + "\n  LINE  Text\n" + prompt + rest + "«\x05\x15»\r\x1b[K" + prompt
		return exchange{
			script:   script,
			commands: line,
			options:  options,
			printed:  "  LINE  Text\n",
			failure:  "was not run",
		}
	}
	quoted := helps("r1(config)# ", "hostname why\x16?", Options{})
	quoted.printed = ""
	check(t, map[string]exchange{
		"--strict":      helps("r1# ", "name why ?", Options{Rejections: text.Rejections{Strict: true}}),
		"a description": helps("r1# ", "description still needed ?", Options{}),
		"after Ctrl-V":  quoted,
	})
}

func TestALineThatATerminalWouldCutIsNotRun(t *testing.T) {
	line := "echo " + strings.Repeat("0123456789", 500)
	const cleared = "«\x05\x15»\r\x1b[Kbox$ "
	shows := func(rest, failure string) exchange {
		return exchange{script: "box$ «" + line + "»" + rest, commands: line, failure: failure}
	}
	check(t, map[string]exchange{
		"an editor":  shows(line+"«\x05\r»\nbox$ ", ""),
		"a terminal": shows(line+"«\x05»^E"+cleared, "keeps only 4095 bytes"),
		"no echo":    shows(cleared, "was not run"),
	})
}
