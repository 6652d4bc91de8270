//go:build openbsd || solaris

package sockopt

// unacknowledged is 0 because these systems do not tell.
func unacknowledged(uintptr) int64 { return 0 }
