package rig

import (
	"os"
	"syscall"

	"golang.org/x/sys/windows"
	xterm "golang.org/x/term"
)

// ownGroup leaves a program with no console, unless its stdin is one.
func ownGroup(g Program) *syscall.SysProcAttr {
	if g.Stdin != nil && xterm.IsTerminal(int(g.Stdin.Fd())) {
		return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
	}
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.DETACHED_PROCESS}
}

func killGroup(p *os.Process) { _ = p.Kill() }
