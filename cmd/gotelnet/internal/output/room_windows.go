package output

// StdoutHasRoom reports false, because Windows does not tell whether a write would wait.
func StdoutHasRoom(int) bool { return false }
