// Package model imitates the command lines of several makers, for tests.
package model

import (
	"strings"
)

// Device is a maker's habits, as its users' public transcripts show them. It is not the maker's software.
type Device struct {
	greeting, askName, askPassword string
	anyKey, asleep                 bool
	above, prompt                  string
	newPrompt                      string // after "configure"
	pager, pagerKey, erase         string
	Complaint                      string
	echo                           func(prompt, line string) string // nil repeats the line
}

// IOSComplaint is how IOS rejects a command.
const IOSComplaint = "     ^\r\n% Invalid input detected at '^' marker.\r\n"

// The models. Each takes the password "sesame", and the enable password "magic".
var (
	// Odd has a prompt, a pager and a complaint that no general rule covers.
	Odd = Device{prompt: "ready: ", pager: "<next>", erase: "\r\x1b[K", Complaint: "oops\r\n"}
	IOS = Device{
		greeting: "\r\n#######\r\nUser Access Verification\r\n\r\n", askName: "Username: ", askPassword: "Password: ",
		prompt: "r1>", newPrompt: "r1(config)#", Complaint: IOSComplaint,
		pager: " --More-- ", erase: "\b\b\b\b\b\b\b\b\b        \b\b\b\b\b\b\b\b\b",
		echo: func(_, line string) string { // it scrolls sideways
			cut := min(len(line), 30)
			return line[:cut] + strings.Repeat("\b", cut) + "$" + line[cut/2:] + "\r\n"
		},
	}
	Makers = map[string]Device{
		"Cisco IOS": IOS,
		"Cisco console": {
			asleep: true, greeting: "\r\nUser Access Verification\r\n\r\n",
			askPassword: "Password: ", prompt: "r1#", newPrompt: "r1(config-if)#", Complaint: IOSComplaint,
			pager: "<--- More --->", erase: "\r              \r",
		},
		"Cisco wireless": {
			askName: "User: ", askPassword: "Password:", above: "\r\n", prompt: "(Cisco Controller) >",
			newPrompt: "(Cisco Controller) config>", pager: "--More-- or (q)uit", erase: "\r\n", Complaint: "Incorrect usage.  Use the '?' key.\r\n",
		},
		"Cisco wireless, by Enter": {
			prompt: "(Cisco Controller) >", pager: "Press Enter to continue...", pagerKey: "\r", erase: "\r\n",
			Complaint: "Incorrect input! Use 'show'\r\n",
		},
		"Juniper": {
			askName: "login: ", askPassword: "Password:", above: "\r\n{master:0}\r\n", prompt: "ann@ex1> ", newPrompt: "ann@ex1# ",
			pager: "---(more 42%)---", erase: "\r                                        \r", Complaint: "     ^\r\nunknown command.\r\n",
			echo: func(_, line string) string { return line + " \r\n" },
		},
		"Huawei": {
			askName: "Username:", askPassword: "Password:", prompt: "<HUAWEI>", newPrompt: "[~HUAWEI-GE1/0/1]", pager: "  ---- More ----",
			erase: "\x1b[42D" + strings.Repeat(" ", 42) + "\x1b[42D", Complaint: "Error: Unrecognized command found at '^' position.\r\n",
			echo: func(_, line string) string { // it wraps
				return line[:min(len(line), 20)] + strings.TrimSuffix("\r\n"+line[min(len(line), 20):], "\r\n") + "\r\n"
			},
		},
		"H3C": {
			askPassword: "Password:", prompt: "<H3C>", newPrompt: "[H3C]", pager: "---- More ----", erase: "\r\r               \r",
			Complaint: " % Unrecognized command found at '^' position.\r\n",
		},
		"HP": {
			greeting: "\x1b[2J\x1b[1;1HHP J9019B\r\n\x1b[24;1HPress any key to continue\x1b[?25h", anyKey: true, askPassword: "\x1b[2K\rPassword: ",
			prompt: "\x1b[24;1H\x1b[2KHP Switch# \x1b[24;12H", newPrompt: "HP Switch(config)# ", Complaint: "Invalid input: bad\r\n",
			pager: "-- MORE --, next page: Space, next line: Enter, quit: Control-C", erase: "\x1b[24;1H\x1b[2K\x1b[24;1H",
			echo: func(_, line string) string { return "\x1b[24;12H" + line + "\x1bE" },
		},
		"Fortinet": {
			askName: "FGT60E login: ", askPassword: "Password: ", above: "\r\n", prompt: "FGT60E # ", newPrompt: "FGT60E (global) # ",
			pager: "--More-- ", erase: "\r         \r", Complaint: "Unknown action 0\r\n",
		},
		"MikroTik": {
			askName: "Login: ", askPassword: "Password: ", prompt: "[\x1b[36mann\x1b[m@\x1b[32mMikroTik\x1b[m] > ",
			newPrompt: "[ann@MikroTik] /ip address> ", pager: "\x1b[7m-- [Q quit|D dump|down]\x1b[m", erase: "\r\x1b[K",
			Complaint: "bad command name bad (line 1 column 1)\r\n",
			echo:      func(prompt, line string) string { return line + "\r\n\r" + prompt + line + "\x1b[K\r\n" },
		},
		"Zyxel": {
			askName: "User name: ", askPassword: "Password: ", prompt: "GS2210# \x1b7", newPrompt: "GS2210(config)# ",
			pager: "-- more --, next page: Space, continue: c, quit: ESC", erase: strings.Repeat("\b \b", 52), Complaint: "%Invalid command \"bad\"\r\n",
		},
		"D-Link": {
			askName: "UserName:", askPassword: "PassWord:", above: "\r\n", prompt: "DES-3200:admin#",
			pager: "\x1b[7mCTRL+C\x1b[0m ESC q Quit SPACE n Next Page ENTER Next Entry a All\x1b[1A\x1b[59C", erase: "\n\r\x1b[2K",
			Complaint: "Next possible completions:\r\n",
		},
		"no echo": {prompt: "ok> ", pager: "--More--", erase: "\r\x1b[K", Complaint: "% Unknown command.\r\n", echo: func(_, _ string) string { return "" }},
	}
)

// LongCommand is long enough to be wrapped or scrolled. Its output is "long".
const LongCommand = "show interfaces description | include a rather long pattern"

// Configuration is the output of "show config". It holds lines that resemble prompts, pagers and complaints.
const Configuration = "version 15\n#\n\n r1#\nr1>show clock\n description r1>\n banner --More--\n alias % Invalid input\n<HUAWEI> sysname\n\nend\n"
