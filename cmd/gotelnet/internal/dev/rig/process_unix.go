//go:build unix

package rig

import (
	"os"
	"syscall"
)

func ownGroup(Program) *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

func killGroup(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
