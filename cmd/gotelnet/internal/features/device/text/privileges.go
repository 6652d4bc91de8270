package text

import "strings"

// The enable password is for the program that raises privileges, and not for the one that it then runs.

// asksNothing are programs that never ask for a password. A question after "sudo cat f" can only be sudo's.
const asksNothing = `(\S*/)?(reboot|poweroff|halt|shutdown|systemctl|service|id|whoami|true|echo|cat|head|tail|grep|ls|` +
	`cp|mv|rm|mkdir|touch|chmod|chown|tee|dd|dmesg|journalctl|ip|sysctl|modprobe|kill|sync)`

// SudoCommand is a command that calls sudo or doas.
var SudoCommand = newShape(`\b(sudo|doas)\s`)

var (
	suCommand = newShape(`(^|[;&|(])\s*su(\s|$)`)
	// namesItself is a question that says that it is from sudo or doas.
	namesItself = newShape(`^\[sudo\W.*password( for \S+)?: ?$`, `^doas .*password: ?$`)
	// barePassword is how su asks, and how sudo does unless it has been built otherwise. So do many other programs.
	barePassword = newShape(`^\pL+( \pL+){0,2} ?[:：] ?$`, `^password for [\w.-]+@[\w.-]+: ?$`)
	// onlySudoCanAsk is one command in which sudo runs nothing, a shell, or a program that asks nothing.
	onlySudoCanAsk = newShape(`^\s*(sudo|doas)( +(-[ug] +\S+|-[a-z]+))*` +
		`( +(su( +(-[lm]?|[\w.]+))*|(ba|z|a|da)?sh|` + asksNothing + "( [^;&|`$(]*)?" + `))?\s*$`)
	// suRunsProgram is a command in which su passes a program to the shell.
	suRunsProgram = newShape(`\s(-\w*c|--command)\b`)
	rootPrompt    = newShape(`# ?$`)
	// givenPrompt finds the question that the command tells sudo to ask.
	givenPrompt = newShape(`\s-p +['"]?`)
)

// PrivilegeAsked is CredentialAsked for a line that follows a command, which was typed at prompt. Only a program
// that raises privileges may ask.
func PrivilegeAsked(command, prompt, line string) Credential {
	isBare := CredentialAsked(line) == Password && barePassword.In(line)
	var isOwn bool
	switch {
	case suCommand.In(command): // It asks before anything else can, unless root has called it.
		isOwn = isBare && (!rootPrompt.In(prompt) || !suRunsProgram.In(command))
	case EnableCommand.In(command):
		return CredentialAsked(line)
	}
	if SudoCommand.In(command) {
		at := givenPrompt.Find(command)
		wasGiven := at != nil && CredentialAsked(line) == Password && strings.HasPrefix(command[at[1]:], line)
		isOwn = isOwn || namesItself.In(line) || wasGiven || isBare && onlySudoCanAsk.In(command)
	}
	if isOwn {
		return Password
	}
	return NoCredential
}
