package origin

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

func askTmux(socket string, args ...string) (string, error) {
	out, err := ask("tmux", append([]string{"-S", socket}, args...)...)
	if err != nil {
		return "", fmt.Errorf("tmux does not answer: %w", err)
	}
	return out, nil
}

// attachedToTmux returns the client that was used last, among those whose session holds the pane.
func attachedToTmux(s seat) (attached client, err error) {
	parts := strings.Split(s.getenv("TMUX"), ",") // the socket, the server's process and the session's number
	if parts[0] == "" {
		return attached, errors.New("tmux cannot be asked without $TMUX")
	}
	socket := strings.Join(parts[:max(len(parts)-2, 1)], ",")
	target := s.getenv("TMUX_PANE")
	if target == "" { // A popup is in no pane.
		target = "$" + parts[len(parts)-1]
	}
	// Both lists use only formats that tmux has had since 2.1.
	panes, err := askTmux(socket, "list-panes", "-a", "-F", "#{session_id} #{pane_id}")
	if err != nil {
		return attached, err
	}
	holdsTarget := func(session string) bool {
		return session == target || strings.Contains("\n"+panes, "\n"+session+" "+target+"\n")
	}
	list, err := askTmux(socket, "list-clients", "-F", "#{client_activity} #{client_pid} #{client_tty} #{session_id}")
	if err != nil {
		return attached, err
	}
	var latest int64
	var id int
	for line := range strings.Lines(list) {
		fields := strings.Fields(line)
		if len(fields) < 3 || strings.HasPrefix(fields[1], "/") {
			return client{}, errors.New("this tmux is too old to tell who is attached")
		}
		hasTerminal := len(fields) > 3 && strings.HasPrefix(fields[2], "/")
		if !hasTerminal || !holdsTarget(fields[3]) {
			continue
		}
		if lastKey, _ := strconv.ParseInt(fields[0], 10, 64); lastKey >= latest {
			latest, attached.terminal = lastKey, fields[2]
			id, _ = strconv.Atoi(fields[1])
		}
	}
	if attached.terminal == "" {
		return attached, errNoClient
	}
	p := readProcess(id)
	variables := p.environment()
	if len(variables) <= 1 { // The system hides it, but tmux copies this one at each attach.
		copied, _ := askTmux(socket, "show-environment", "-t", target, "SSH_CONNECTION") // It fails if there is none.
		variables = strings.Split(copied, "\n")
	}
	attached.seat = seatOf(p, variables)
	return attached, nil
}
