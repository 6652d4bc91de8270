//go:build unix && !linux

package term

import (
	"os"

	"golang.org/x/sys/unix"
)

// ptyName is "" because device numbers here do not give the name away.
func ptyName(_, _ uint32) string { return "" }

// widen does nothing: there is no way to ask for a larger pipe.
func widen(*os.File) {}

func foregroundGroup() (int, error) { return unix.IoctlGetInt(unix.Stdin, unix.TIOCGPGRP) }

// cameIgnored is false, because Go has no way to ask here.
func cameIgnored(unix.Signal) bool { return false }
