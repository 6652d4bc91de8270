// Package origin finds where the person is, behind ssh, tmux and GNU screen.
package origin

import (
	"cmp"
	"errors"
	"net/netip"
	"os"
	"slices"
	"strings"

	"gotelnet/term"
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
	case s.unseen && (terminal != "" || s.getenv("SSH_TTY") != term.Device() || !address.IsValid()):
		// Only ssh's own word that it has made this terminal rules out mosh and su.
		return Origin{Unknown: "the system does not show which program has made this terminal"}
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
