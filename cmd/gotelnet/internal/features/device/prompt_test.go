package device

import "testing"

func TestAPromptThatChangesIsFollowed(t *testing.T) {
	all := map[string]exchange{}
	for _, prompts := range [][2]string{
		{"A:r1# ", "*A:r1# "},
		{"sw.9 # ", "* sw.10 # "},
		{"/ # ", "/usr/lib # "},
		{"[ann@box /]$ ", "[ann@box tmp]$ "},
		{"box$ ", "[1] box$ "},
		{"box$ ", ">>> "},
		{"r1>", "r1(config-router-af)#"},
		{"(qemu) ", "(qemu) "},
		{"box$ ", "sqlite> "},
		{"<sw>", "[sw]"},
	} {
		script := prompts[0] + typed("go") + "one\n" + prompts[1] + typed("do on") + "two\n" + prompts[1]
		all[prompts[0]+prompts[1]] = exchange{script: script, commands: "go|do on", printed: "one\ntwo\n"}
	}
	all["an upper line"] = exchange{
		script: "[/]\nA:r1# «\r»\n[/]\nA:r1# " + typed("go") +
			"one\n*[ex:/configure]\nA:r1# «\r»\n*[ex:/configure]\nA:r1# ",
		commands: "go", printed: "one\n",
	}
	check(t, all)
}

func TestOutputIsNotTakenForAPrompt(t *testing.T) {
	check(t, map[string]exchange{
		"a progress bar": {
			script:   "r1#" + typed("copy") + "#####~~~~~~~~~~#### 45%~~~~~~~~~~\nr1#",
			commands: "copy",
			printed:  "######### 45%\n",
		},
		"no last newline": {
			script:   "box$ " + typed("cat f") + "{}box$ «\r»\nbox$ ",
			commands: "cat f",
			printed:  "{}\n",
		},
		"a number, no newline": {
			script:   "box$ " + typed("cat f") + "42box$ «\r»\nbox$ ",
			commands: "cat f",
			printed:  "42\n",
		},
	})
}

func TestLogLinesNeitherStopNorHangARun(t *testing.T) {
	const log = "[   12.345678] eth0: link up\n"
	check(t, map[string]exchange{
		"after the first prompt": {
			script:   "r1#" + log + "«\r»\nr1#" + typed("go") + "one\nr1#",
			commands: "go",
			printed:  "one\n",
		},
		"after a later prompt": {
			script:   "r1#" + typed("go") + "one\nr1#" + log + typed("on") + "two\nr1#",
			commands: "go|on",
			printed:  "one\ntwo\n",
		},
		"after a pager": {
			script:   "r1#" + typed("show") + "one\n--More--" + log + "« »two\nr1#",
			commands: "show",
			printed:  "one\ntwo\n",
		},
		"a half-typed line": {
			script:   "«\v\x15\f\x15»\nr1#" + typed("go") + "one\nr1#",
			commands: "go",
			printed:  "one\n",
		},
	})
}
