//go:build darwin || freebsd

package term

import (
	"os"

	"golang.org/x/sys/unix"
)

const (
	getTermios  = unix.TIOCGETA
	setTermios  = unix.TIOCSETA
	keyDisabled = 0xFF
	statusKey   = unix.VSTATUS
)

func speedOf(modes *unix.Termios) int { return int(modes.Ospeed) }

// ptyName is "" because device numbers here do not give the name away.
func ptyName(_, _ uint32) string { return "" }

// widen does nothing: pipes here grow by themselves.
func widen(*os.File) {}

func foregroundGroup() (int, error) { return unix.IoctlGetInt(unix.Stdin, unix.TIOCGPGRP) }
