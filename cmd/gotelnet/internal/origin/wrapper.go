package origin

import "os"

// UnderLineEditor reports whether the terminal has been made by rlwrap, or another program that edits each
// line before it passes it on.
func UnderLineEditor() bool {
	leader := sessionLeader()
	if leader != os.Getpid() && !hasProc() {
		return false // Asking ps would slow every start. A wrapper makes its command the leader.
	}
	owner := readProcess(readProcess(leader).parent).name
	return owner == "rlwrap" || owner == "rlfe" || owner == "ledit"
}
