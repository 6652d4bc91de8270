package device

import "testing"

func TestPagersAreAnsweredAndLeftOut(t *testing.T) {
	all := map[string]exchange{}
	for pager, key := range map[string]string{
		"--More--":                              " ",
		"Press any key to continue (Q to quit)": " ",
		"Press <SPACE> for next page":           " ",
		"[more]":                                " ",
		"** MORE **":                            " ",
		"More: <space>,  Quit: q or CTRL+Z, One line: <return> ": " ",
		"Hit RETURN for more": "\r",
		"(END)":               "q",
		"--More--(45%)":       " ",
	} {
		all[pager] = exchange{
			script:   "r1#" + typed("show") + "one\n" + pager + "«" + key + "»\r\x1b[Ktwo\nr1#",
			commands: "show",
			printed:  "one\ntwo\n",
		}
	}
	all["in mid-line"] = exchange{
		script:   "r1#" + typed("show") + "systemvi--More--« »ew\nr1#",
		commands: "show",
		printed:  "systemview\n",
	}
	check(t, all)
}

func TestAQuestionIsAnsweredOnlyWithLeave(t *testing.T) {
	all := map[string]exchange{}
	for _, question := range []string{
		"Proceed? [confirm]", "Destination filename [startup-config]? ",
		"All files will be erased. Press Enter to continue", "Are you sure (y/n) ",
		"Type YES to go on: ", "Enter the new name> ", "Save changes (y/n)> ", "Speichern (J/N)> ",
		"Volume in % ", "Port number> ", "Entry number #",
	} {
		all[question] = exchange{
			script:   "r1#" + typed("go") + question + "«\x03»",
			commands: "go",
			failure:  "timed out",
		}
		all[question+", allowed"] = exchange{
			script: "r1#" + typed("go") + question + typed("y") + "done\nr1#", commands: "go", printed: "done\n",
			options: Options{Answers: []string{question[:8] + "=y"}},
		}
	}
	check(t, all)
}

func TestAfterAChangeARequestForEnterIsNoPager(t *testing.T) {
	asks := func(command, request, key string) string {
		return "r1#" + typed(command) + page + request + "«" + key + "»\nr1#"
	}
	check(t, map[string]exchange{
		"an installer": {
			script:   asks("upgrade", "Press ENTER to continue", "\x03"),
			commands: "upgrade",
			printed:  page,
			failure:  "timed out",
		},
		"a show command": {
			script:   asks("show x", "Press ENTER to continue", "\r"),
			commands: "show x",
			printed:  page,
		},
		"a key, not Enter": {script: asks("dump", "Press any key to continue", " "), commands: "dump", printed: page},
	})
}
