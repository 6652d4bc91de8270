//go:build !linux

package sockopt

import "time"

func unanswered(uintptr) time.Duration { return 0 }

func unreadInPipe(uintptr) int64 { return 0 }
