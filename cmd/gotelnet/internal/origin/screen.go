package origin

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// attachedToScreen finds the terminal from which GNU screen is attached. screen cannot be asked, but its
// server holds that terminal open.
func attachedToScreen(s seat) (attached client, err error) {
	server := s.owner.id
	if s.owner.name != "screen" {
		number, _, _ := strings.Cut(s.getenv("STY"), ".")
		server, _ = strconv.Atoi(number) // There is no process 0.
	}
	open := openFiles(server)
	if open == nil {
		return attached, errors.New("screen does not show who is attached")
	}
	for _, p := range allProcesses("screen") {
		terminal, _ := os.Readlink(fmt.Sprintf("%s/%d/fd/0", procDir, p.id))
		from := seatOf(p, p.environment())
		switch {
		case p.terminal == "", !slices.Contains(open, terminal), from.owner.id == server:
		case attached.terminal != "":
			return client{}, errors.New("screen is attached from several terminals")
		default:
			attached = client{terminal, from}
		}
	}
	if attached.terminal == "" {
		return attached, errNoClient
	}
	return attached, nil
}

func openFiles(id int) (paths []string) {
	links, _ := filepath.Glob(fmt.Sprintf("%s/%d/fd/*", procDir, id)) // The pattern is well formed.
	for _, link := range links {
		if path, err := os.Readlink(link); err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}
