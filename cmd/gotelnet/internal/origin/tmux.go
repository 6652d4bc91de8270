package origin

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// tmuxWait bounds each question to tmux, whose server may be stopped.
const tmuxWait = 2 * time.Second

func askTmux(socket string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), tmuxWait)
	defer cancel()
	cmd := exec.CommandContext(ctx, "tmux", append([]string{"-S", socket}, args...)...)
	cmd.WaitDelay = tmuxWait // tmux hands its stdout to the server.
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("tmux does not answer: %w", err)
	}
	return string(out), nil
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
	const everyTarget = "#{session_id} #{W:#{P:#{pane_id} }}"
	list, err := askTmux(socket, "list-clients", "-F", "#{client_activity} #{client_pid} #{client_tty} "+everyTarget)
	if err != nil {
		return attached, err
	}
	var latest int64
	var id int
	for line := range strings.Lines(list) {
		fields := strings.Fields(line)
		hasTerminal := len(fields) > 3 && strings.HasPrefix(fields[2], "/")
		if !hasTerminal || !slices.Contains(fields[3:], target) {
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
