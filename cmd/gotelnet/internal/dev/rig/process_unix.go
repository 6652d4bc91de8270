//go:build unix

package rig

import (
	"os"
	"os/signal"
	"syscall"
)

func ownGroup(Program) *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

func killGroup(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }

// A child inherits a signal that is ignored, as under nohup, but gets the default action for one
// that is caught. So the tests catch those that came ignored.
func init() {
	for _, sig := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(sig) {
			signal.Notify(make(chan os.Signal, 1), sig)
		}
	}
}
