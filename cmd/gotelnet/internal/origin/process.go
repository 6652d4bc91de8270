package origin

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"gotelnet/term/shell"
)

// procDir is where Linux shows its processes. Where that shows none, as on macOS, ps is asked.
var procDir = "/proc"

// process is what the system tells anyone about a process. The zero value is none.
type process struct {
	id, parent int
	name       string
	terminal   string // what the system calls its controlling terminal, or ""
}

func hasProc() bool {
	_, err := os.Stat(procDir + "/self/stat")
	return err == nil
}

func readProcess(id int) process {
	if !hasProc() {
		return askPS(id)
	}
	stat, _ := os.ReadFile(fmt.Sprintf("%s/%d/stat", procDir, id)) // The process may have gone.
	open, end := strings.IndexByte(string(stat), '('), strings.LastIndexByte(string(stat), ')')
	if open < 0 || end < open {
		return process{}
	}
	p := process{id: id, name: strings.ToLower(string(stat[open+1 : end]))}
	var state, group, session string
	if _, err := fmt.Sscan(string(stat[end+1:]), &state, &p.parent, &group, &session, &p.terminal); err != nil {
		return process{}
	}
	if p.terminal == "0" {
		p.terminal = ""
	}
	return p
}

func askPS(id int) process {
	row, _ := ask("ps", "-o", "ppid=", "-o", "tty=", "-o", "ucomm=", "-p", strconv.Itoa(id)) // It may have gone.
	p := process{id: id}
	if _, err := fmt.Sscan(row, &p.parent, &p.terminal, &p.name); err != nil {
		return process{}
	}
	if p.name = strings.ToLower(p.name); strings.Trim(p.terminal, "?-") == "" {
		p.terminal = ""
	}
	return p
}

// askWait bounds each question to another program. The server of tmux may be stopped.
const askWait = 2 * time.Second

// ask runs a program, and returns what it prints.
func ask(program string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), askWait)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = shell.Environ()
	cmd.WaitDelay = askWait // tmux hands its stdout to the server.
	out, err := cmd.Output()
	return string(out), err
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
	// unseen is set if the system shows no processes, so that nothing vouches for the variables.
	unseen bool
}

// seatOf looks from a process up to the owner of its terminal. own is that process's environment.
func seatOf(p process, own []string) seat {
	const mostParents = 64
	s := seat{variables: own, unseen: p.id == 0}
	for range mostParents {
		parent := readProcess(p.parent)
		if p.terminal == "" || parent.terminal != p.terminal && !slices.Contains(passOn, parent.name) {
			if p.terminal != "" {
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
