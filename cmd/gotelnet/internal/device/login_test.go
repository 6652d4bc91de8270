package device

import "testing"

func TestLoginsInAnyWording(t *testing.T) {
	all := map[string]exchange{}
	for _, before := range []string{
		"Login> " + typed("ann") + "Password> «sesame\r»", "Enter your account name: " + typed("ann") + "Passcode for ann: «sesame\r»",
		"user>«ann\r»annpass>«sesame\r»", "User ID : " + typed("ann") + "PIN : «sesame\r»", "Press Ctrl-Y to begin«\x19»", "Press <Enter> to start«\r»", "Select a session [1]: «\r»",
		"Do you want to see the software license? [Y/n]: «n»", "Would you like to enter the initial configuration dialog? [yes/no]: " + typed("no"),
		"The password needs to be changed. Change now? [Y/N]:«n»",
	} {
		all[before] = exchange{script: before + "\nr1#" + typed("go") + "one\nr1#", commands: "go", printed: "one\n"}
	}
	check(t, all)
}

func TestALoginStopsAtWhatIsTheUsersToAnswer(t *testing.T) {
	const terms = "Do you accept these terms? [y/N] "
	check(t, map[string]exchange{
		"terms":          {script: terms + "«\r\r»", commands: "go", failure: "timed out"},
		"terms by a key": {script: "Press any key to accept the policy«\r\r»", commands: "go", failure: "timed out"},
		"terms, allowed": {script: terms + typed("y") + "r1#" + typed("go") + "r1#", commands: "go", options: Options{Answers: []Answer{{"terms?", "y"}}}},
		"a refusal":      {script: "Password: «sesame\r»\nPassword: ", commands: "go", failure: "the login was refused"},
	})
}

func TestSudoAndSuGetTheEnablePassword(t *testing.T) {
	check(t, map[string]exchange{
		"sudo": {script: "box$ " + typed("sudo id") + "[sudo] password for ann: «magic\r»\nroot\nbox$ ", commands: "sudo id", printed: "root\n"},
		"su":   {script: "box$ " + typed("su -") + "Password: «magic\r»\nbox# ", commands: "su -"},
		"ssh":  {script: "box$ " + typed("ssh x") + "Password: «\r\r»", commands: "ssh x", failure: "timed out"},
	})
}
