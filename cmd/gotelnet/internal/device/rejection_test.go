package device

import "testing"

func TestAComplaintStopsTheRun(t *testing.T) {
	all := map[string]exchange{}
	for _, complaint := range []string{
		"% [BGP] Unknown command: frob", "Unknown command: frob", "        ^\nWhat?", "-----^\nsyntax error: element does not exist",
		"MINOR: CLI #2069: Operation not allowed", "Error: Bad command.", "ERROR: no such interface", "Command not found", "Invalid syntax.",
		"% Command incomplete.", "% 10.0.0.0 overlaps with Vlan1", "frob: permission denied", "Usage: frob NAME", "E102: Parameter Error",
		"*** Unrecognised keyword 'frob'", "Sorry, you may not do that", "Failed to apply the change", "The command is not supported on this model",
		"% Specify remote-as or peer-group commands first", "Insufficient privileges", "CLI: parse error near frob", "Bad argument",
		"Available commands:\nshow  set", "  Path: [frob] is not valid\n  Set failed", "no such item", "Huh?", "% Privileged mode required",
	} {
		all[complaint] = exchange{script: "r1#" + typed("frob") + complaint + "\nr1#", commands: "frob|write", failure: "frob failed"}
	}
	all["a value from the command"] = exchange{script: "r1#" + typed("vlan 5000") + "Invalid VLAN: 5000\nr1#", commands: "vlan 5000", failure: "failed"}

	all["the line is typed again"] = exchange{script: "r1#" + typed("frob") + "No.\nr1#frob«\x05\x15»\r\x1b[Kr1#", commands: "frob|write", failure: "frob failed: No."}
	check(t, all)
}

func TestNoticesAndDataAreNoComplaints(t *testing.T) {
	all := map[string]exchange{}
	for _, reply := range []string{
		"% No BGP neighbors found", "Errors: 0", "0 input errors, 0 CRC", "Warning: the invalid entry was ignored", "% Network not in table",
		" description unknown command post", "Bad packets        12", "Building configuration...\n[OK]", "Unknown protocol drops: 0",
		"Unknown unicast: flood", "Invalid packets received 0", "error-down interval 30", "Error log is empty",
		"a\nb\nc\nd\ne\nError: in a long report", "*Mar  1 00:00:01: %LINK-3-ERROR: invalid input on Gi0/1",
	} {
		all[reply] = exchange{script: "r1#" + typed("show x") + reply + "\nr1#", commands: "show x", printed: reply + "\n"}
	}
	check(t, all)
}
