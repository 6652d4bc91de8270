// Package origin finds where the person is, behind ssh, tmux and GNU screen.
package origin

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"slices"
	"strconv"
	"strings"
)

// maxNesting is how many multiplexers are followed, each attached from inside the next.
const maxNesting = 4

// Origin is where the person is. The zero value is this machine and this terminal.
type Origin struct {
	// Address is the ssh client's. It is not valid if the person has not come by ssh.
	Address netip.Addr
	// Terminal is the one from which tmux or screen is attached, or "" outside them.
	Terminal string
	// Detached is set if nobody is attached. Unknown says why the place cannot be told.
	Detached bool
	Unknown  string
}

// Lost reports whether nothing is known of where the person is.
func (o Origin) Lost() bool { return o.Detached || o.Unknown != "" }

// MayChange reports whether Find can give another answer while the program runs.
func (o Origin) MayChange() bool { return o.Terminal != "" || o.Lost() }

// client is a terminal from which a multiplexer is attached.
type client struct {
	terminal string
	seat     seat
}

var errNoClient = errors.New("no client is attached")

// outliveLogins are programs that keep the variables of a login while the person moves on, and cannot be asked.
var outliveLogins = []string{"mosh-server", "etterminal", "dtach", "abduco", "zellij"}

// Find looks the person up. Inside a multiplexer it finds who is attached, because a window keeps the
// environment of whoever started it.
func Find() Origin { return findFrom(seatOf(readProcess(os.Getpid()), os.Environ())) }

func findFrom(s seat) (o Origin) {
	for range maxNesting {
		follow := s.multiplexer()
		if follow == nil {
			return s.login(o.Terminal)
		}
		attached, err := follow(s)
		switch {
		case errors.Is(err, errNoClient):
			return Origin{Detached: true}
		case err != nil:
			return Origin{Unknown: err.Error()}
		}
		o.Terminal, s = attached.terminal, attached.seat
	}
	return Origin{Unknown: "tmux or screen is nested too deeply"}
}

// multiplexer returns the way to find who is attached, or nil. The terminal's owner counts for more than
// the variables, because one multiplexer inside another has those of both.
func (s seat) multiplexer() func(seat) (client, error) {
	switch owner := s.owner.name; {
	case strings.HasPrefix(owner, "tmux"):
		return attachedToTmux
	case owner == "screen":
		return attachedToScreen
	case strings.HasPrefix(owner, "sshd"), slices.Contains(outliveLogins, owner):
	case s.getenv("TMUX") != "":
		return attachedToTmux
	case s.getenv("STY") != "":
		return attachedToScreen
	}
	return nil
}

// login returns the Origin of a terminal that belongs to no multiplexer.
func (s seat) login(terminal string) Origin {
	address := sshClient(s.getenv)
	hiddenBySudo := s.getenv("SUDO_USER") != "" && s.owner.id == 0
	switch {
	case slices.Contains(outliveLogins, s.owner.name):
		return Origin{Unknown: s.owner.name + " does not tell where its client is"}
	case !address.IsValid() && (hiddenBySudo || strings.HasPrefix(s.owner.name, "sshd")):
		return Origin{Unknown: "sudo or su hides the variables of the login"}
	}
	return Origin{Address: address, Terminal: terminal}
}

// sshClient reads the first word of what sshd sets, as in "192.0.2.9 50022 192.0.2.1 22".
func sshClient(getenv func(string) string) netip.Addr {
	first, _, _ := strings.Cut(cmp.Or(getenv("SSH_CONNECTION"), getenv("SSH_CLIENT")), " ")
	address, _ := netip.ParseAddr(first) // Without ssh it is not valid.
	return address.Unmap().WithZone("")
}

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
