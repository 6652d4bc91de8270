package origin

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// procDir is where Linux shows its processes. Other systems have nothing there.
var procDir = "/proc"

// process is what the system tells anyone about a process. The zero value is none.
type process struct {
	id, parent int
	name       string
	terminal   int // the device number of its controlling terminal, or 0
}

func readProcess(id int) (p process) {
	stat, _ := os.ReadFile(fmt.Sprintf("%s/%d/stat", procDir, id)) // The process may have gone.
	open, end := strings.IndexByte(string(stat), '('), strings.LastIndexByte(string(stat), ')')
	if open < 0 || end < open {
		return p
	}
	var state, group, session string
	if _, err := fmt.Sscan(string(stat[end+1:]), &state, &p.parent, &group, &session, &p.terminal); err == nil {
		p.id, p.name = id, strings.ToLower(string(stat[open+1:end]))
	}
	return p
}

func (p process) environment() []string {
	own, _ := os.ReadFile(fmt.Sprintf("%s/%d/environ", procDir, p.id)) // Another user's cannot be read.
	return strings.Split(string(own), "\x00")
}

// passOn are programs that give a command a terminal of its own, while the person stays at theirs.
var passOn = []string{"sudo", "su", "doas", "script"}

// seat is a terminal, as one process sees it.
type seat struct {
	// owner is the program behind the terminal, such as tmux or sshd. It is zero if that is unknown.
	owner process
	// variables are those of the process, and then of its parents on the terminal. sudo and "TMUX= tmux"
	// leave out the very ones that say where the person is.
	variables []string
}

// seatOf looks from a process up to the owner of its terminal. own is that process's environment.
func seatOf(p process, own []string) seat {
	const mostParents = 64
	s := seat{variables: own}
	for range mostParents {
		parent := readProcess(p.parent)
		if p.terminal == 0 || parent.terminal != p.terminal && !slices.Contains(passOn, parent.name) {
			if p.terminal != 0 {
				s.owner = parent
			}
			break
		}
		s.variables = append(s.variables, parent.environment()...)
		p = parent
	}
	return s
}

// getenv returns the first value that is not empty.
func (s seat) getenv(name string) string {
	for _, variable := range s.variables {
		if value, _ := strings.CutPrefix(variable, name+"="); value != variable && value != "" {
			return value
		}
	}
	return ""
}

// allProcesses returns those of a name.
func allProcesses(name string) (found []process) {
	entries, _ := os.ReadDir(procDir) // Without it there are none.
	for _, entry := range entries {
		if id, err := strconv.Atoi(entry.Name()); err == nil && readProcess(id).name == name {
			found = append(found, readProcess(id))
		}
	}
	return found
}
