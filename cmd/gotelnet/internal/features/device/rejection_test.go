package device

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestAComplaintStopsTheRun(t *testing.T) {
	all := map[string]exchange{}
	for _, complaint := range []string{
		"% [BGP] Unknown command: frob", "Unknown command: frob", "        ^\nWhat?",
		"-----^\nsyntax error: element does not exist",
		"MINOR: CLI #2069: Operation not allowed", "Error: Bad command.",
		"ERROR: no such interface", "Command not found", "Invalid syntax.",
		"% Command incomplete.", "% 10.0.0.0 overlaps with Vlan1", "frob: permission denied",
		"Usage: frob NAME", "E102: Parameter Error",
		"*** Unrecognised keyword 'frob'", "Sorry, you may not do that",
		"Failed to apply the change", "The command is not supported on this model",
		"% Specify remote-as or peer-group commands first", "Insufficient privileges",
		"CLI: parse error near frob", "Bad argument",
		"Available commands:\nshow  set", "  Path: [frob] is not valid\n  Set failed",
		"no such item", "Huh?", "% Privileged mode required",
		"ZeroDivisionError: division by zero", "lua.IOException: no medium",
	} {
		all[complaint] = exchange{
			script:   "r1#" + typed("frob") + complaint + "\nr1#",
			commands: "frob|write",
			failure:  "frob failed",
		}
	}
	all["the end of a long reply"] = exchange{
		script: "r1#" + typed("show x") + "a\nb\nc\nd\ne\nError: link was lost\nr1#", commands: "show x",
		printed: "a\nb\nc\nd\ne\n", failure: "show x failed: Error: link was lost",
	}
	all["a value from the command"] = exchange{
		script:   "r1#" + typed("vlan 5000") + "Invalid VLAN: 5000\nr1#",
		commands: "vlan 5000",
		failure:  "failed",
	}

	all["a busy device"] = exchange{
		script:   "r1#" + typed("show x") + "% The system is busy, please try again later\nr1#",
		commands: "show x",
		failure:  "is busy",
	}
	all["the line is typed again"] = exchange{
		script:   "r1#" + typed("frob") + "No.\nr1#frob«\x05\x15»\r\x1b[Kr1#",
		commands: "frob|write",
		failure:  "frob failed: No.",
	}
	check(t, all)
}

func TestNoticesAndDataAreNoComplaints(t *testing.T) {
	all := map[string]exchange{}
	for _, reply := range []string{
		"% No BGP neighbors found", "Errors: 0", "0 input errors, 0 CRC",
		"Warning: the invalid entry was ignored", "% Network not in table",
		" description unknown command post", "Bad packets        12",
		"Building configuration...\n[OK]", "Unknown protocol drops: 0",
		"Unknown unicast: flood", "Invalid packets received 0", "error-down interval 30",
		"Error log is empty", "undefined", "=undefined",
		"a\nb\nc\nd\ne\nError: in a long report\nf", "Mar  1 00:00:01 error: invalid input on Gi0/1",
	} {
		all[reply] = exchange{
			script:   "r1#" + typed("show x") + reply + "\nr1#",
			commands: "show x",
			printed:  reply + "\n",
		}
	}
	check(t, all)
}

func TestUnderStrictAnyReplyIsARejection(t *testing.T) {
	strict := Options{Rejections: text.Rejections{
		Strict: true,
		Allow:  regexp.MustCompile(`^(Saved|Error count cleared)$`),
	}}
	push := func(reply, printed, failure string) exchange {
		return exchange{
			script:   "r1#" + typed("go") + reply,
			commands: "go",
			options:  strict,
			printed:  printed,
			failure:  failure,
		}
	}
	const log = "*Mar  1 00:00:01: %LINK-3-UPDOWN: Gi0/1 is up\n"
	long := strings.Repeat("Saved\n", maxHeld/4)
	check(t, map[string]exchange{
		"no reply":             push("r1#", "", ""),
		"any words":            push("Nein danke\nr1#", "", "go failed: Nein danke"),
		"allowed words":        push("Saved\nError count cleared\nr1#", "Saved\nError count cleared\n", ""),
		"allowed, and more":    push("Saved\nbut not all\nr1#", "", "go failed"),
		"a log line":           push(log+"r1#", "", ""),
		"a new prompt":         push("Enter commands\nr1(config)#", "Enter commands\n", ""),
		"an error, new prompt": push("% Invalid input\nr1(config)#", "", "go failed"),
		"a prompt that counts": {
			script:   "sw.1 # " + typed("go") + "Nein\nsw.2 # ",
			commands: "go",
			options:  strict,
			failure:  "go failed",
		},
	})
	synctest.Test(t, func(t *testing.T) {
		serve := func(keys io.Reader, screen io.Writer) {
			play("r1#"+typed("go")+"Nein\n"+long+"r1#", keys, screen, false)
		}
		if _, err := visit(t, strict, serve, "go"); !errors.As(err, new(text.Rejected)) {
			t.Errorf("a reply that is too long to hold back gave %v", err)
		}
	})
}

func TestOwnPatternsAddToTheRulesOrReplaceThem(t *testing.T) {
	own := []*regexp.Regexp{regexp.MustCompile("Nein")}
	also := Options{Rejections: text.Rejections{Own: own}}
	only := Options{Rejections: text.Rejections{Own: own, OnlyOwn: true}}
	check(t, map[string]exchange{
		"also, own": {
			script:   "r1#" + typed("go") + "Nein\nr1#",
			commands: "go",
			options:  also,
			failure:  "go failed",
		},
		"also, built in": {
			script:   "r1#" + typed("go") + "% Bad mask\nr1#",
			commands: "go",
			options:  also,
			failure:  "go failed",
		},
		"only, built in": {
			script:   "r1#" + typed("go") + "% Bad mask\nr1#",
			commands: "go",
			options:  only,
			printed:  "% Bad mask\n",
		},
	})
}

func TestAComplaintOfSeveralLinesIsShownWhole(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		script := "r1#" + typed("frob") + "% Bad mask\nUse /24\nr1#"
		_, err := visit(t, Options{}, func(keys io.Reader, screen io.Writer) {
			play(script, keys, screen, false)
		}, "frob")
		if hint := report.Of(err).Hint; hint != "  % Bad mask\n  Use /24" {
			t.Errorf("the device's words are %q", hint)
		}
	})
}

func TestARejectionQuotesTheDeviceAndAValueIsNone(t *testing.T) {
	const no = "No such command. Press `?' for help."
	check(t, map[string]exchange{
		"it complains of the probe too": {
			script:   "bird> « \r» \n" + no + "\nbird> «show rout3\r»show rout3\n" + no + "\nbird> ",
			commands: "show rout3", failure: no,
		},
		"U-Boot's error": {
			script:   "r1# «run x\r»run x\n## Error: \"x\" not defined\nr1# ",
			commands: "run x",
			failure:  "not defined",
		},
		"a value": {
			script:   "r1# «printenv fb\r»printenv fb\nfb=echo Error: no\nr1# ",
			commands: "printenv fb",
			printed:  "fb=echo Error: no\n",
		},
	})
}

func TestOnlyWhatMayBeAPasswordsEchoIsMasked(t *testing.T) {
	d := Device{Password: Secret{Text: "en"}, EnablePassword: Secret{Text: "s3cret!"}}
	rig.Equal(t, "later", d.withoutSecrets("can't open en, s3cret!"), "can't open en, ...")
	d.echoMayCome = true
	rig.Equal(t, "after the password", d.withoutSecrets("can't open: en"), "can't open: ...")
}
