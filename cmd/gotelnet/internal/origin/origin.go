// Package origin finds where the person is, behind ssh and tmux.
package origin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// tmuxWait bounds each question to tmux, whose server may be stopped.
	tmuxWait = 2 * time.Second
	// maxNesting is how many tmux servers are followed, each attached from a pane of the next.
	maxNesting = 4
)

// Origin is where the person is. The zero value is this machine and this terminal.
type Origin struct {
	// Address is the ssh client's. It is not valid if the person has not come by ssh.
	Address netip.Addr
	// Terminal is the attached tmux client's, or "" outside tmux.
	Terminal string
	// Detached is set if nobody is attached to tmux. Unknown says why tmux could not tell.
	Detached bool
	Unknown  string
}

// Lost reports whether nothing is known of where the person is.
func (o Origin) Lost() bool { return o.Detached || o.Unknown != "" }

// InTmux reports whether the answer of Find can change while the program runs.
func InTmux() bool { return os.Getenv("TMUX") != "" }

// Find looks the person up. Inside tmux it asks tmux, because a pane keeps the environment of
// whoever started it.
func Find() (o Origin) {
	getenv := os.Getenv
	for range maxNesting {
		if getenv("TMUX") == "" {
			o.Address = sshClient(getenv)
			return o
		}
		server := tmux{socket: socketOf(getenv("TMUX")), pane: getenv("TMUX_PANE")}
		client, err := server.client()
		switch {
		case errors.Is(err, errNoClient):
			return Origin{Detached: true}
		case err != nil:
			return Origin{Unknown: err.Error()}
		}
		o.Terminal = client.terminal
		getenv = server.environmentOf(client)
	}
	return Origin{Unknown: "tmux is nested too deeply"}
}

// sshClient reads the first word of what sshd sets, as in "192.0.2.9 50022 192.0.2.1 22".
func sshClient(getenv func(string) string) netip.Addr {
	first, _, _ := strings.Cut(cmp.Or(getenv("SSH_CONNECTION"), getenv("SSH_CLIENT")), " ")
	address, _ := netip.ParseAddr(first) // Without ssh it is not valid.
	return address.Unmap().WithZone("")
}

// socketOf takes the server's process and the session's number off $TMUX.
func socketOf(variable string) string {
	parts := strings.Split(variable, ",")
	return strings.Join(parts[:max(len(parts)-2, 1)], ",")
}

type tmux struct{ socket, pane string }

type tmuxClient struct {
	lastKey           int64 // in Unix seconds
	process, terminal string
}

var errNoClient = errors.New("no client is attached")

func (t tmux) ask(args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), tmuxWait)
	defer cancel()
	cmd := exec.CommandContext(ctx, "tmux", append([]string{"-S", t.socket}, args...)...)
	cmd.WaitDelay = tmuxWait // tmux hands its stdout to the server.
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("tmux does not answer: %w", err)
	}
	return string(out), nil
}

// client returns the client that was used last, among those whose session holds the pane.
func (t tmux) client() (latest tmuxClient, err error) {
	const everyPane = "#{W:#{P:#{pane_id} }}"
	list, err := t.ask("list-clients", "-F", "#{client_activity} #{client_pid} #{client_tty} "+everyPane)
	if err != nil {
		return latest, err
	}
	for line := range strings.Lines(list) {
		fields := strings.Fields(line)
		hasTerminal := len(fields) > 3 && strings.HasPrefix(fields[2], "/")
		if !hasTerminal || !slices.Contains(fields[3:], t.pane) {
			continue
		}
		if lastKey, _ := strconv.ParseInt(fields[0], 10, 64); lastKey >= latest.lastKey {
			latest = tmuxClient{lastKey, fields[1], fields[2]}
		}
	}
	if latest.terminal == "" {
		return latest, errNoClient
	}
	return latest, nil
}

// environmentOf returns a client's own environment, if the system shows it. If not, it returns the
// session's, into which tmux copies SSH_CONNECTION at each attach.
func (t tmux) environmentOf(client tmuxClient) (getenv func(string) string) {
	own, err := os.ReadFile("/proc/" + client.process + "/environ")
	variables := strings.Split(string(own), "\x00")
	if err != nil {
		copied, _ := t.ask("show-environment", "-t", t.pane, "SSH_CONNECTION") // It fails if there is none.
		variables = strings.Split(copied, "\n")
	}
	return func(name string) string {
		for _, variable := range variables {
			if value, found := strings.CutPrefix(variable, name+"="); found {
				return value
			}
		}
		return ""
	}
}
