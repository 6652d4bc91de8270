package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// inOwnNetwork runs a shell script in a network namespace with only loopback. gotelnet is $1.
func inOwnNetwork(t *testing.T, script string) *rig.Process {
	unshare := needUnshare(t)
	path := strings.Join([]string{
		filepath.Dir(rig.Need(t, "ip")), filepath.Dir(rig.Need(t, "socat")), os.Getenv("PATH"),
	}, ":")
	return start(t, rig.Program{Path: unshare, Env: []string{"PATH=" + path}},
		"-rn", "sh", "-c", "ip link set lo up; "+script, "sh", gotelnet)
}

func TestADeadLinkIsToldAndThenReconnected(t *testing.T) {
	t.Parallel()
	for name, keys := range map[string]string{"idle": "", "data in flight": "anyone?\n"} {
		parallel(t, name, func(t *testing.T) {
			p := inOwnNetwork(t, `mkfifo down up; socat TCP-LISTEN:2323,fork,reuseaddr EXEC:cat &
				(read -r _ <down; ip link set lo down; echo is-down; read -r _ <up; ip link set lo up) &
				exec "$1" --reconnect --link-timeout 2s 127.0.0.1 2323`)
			p.Out.Await("Escape character")
			signal := func(fifo string) { rig.Check(t, os.WriteFile(filepath.Join(p.Home, fifo), []byte("\n"), 0o600)) }
			p.Type("hello\n")
			p.Out.Await("hello")
			signal("down")
			p.Out.Await("is-down")
			p.Type(keys)
			p.Err.Match(`(the link is dead|timed out).*waiting for`)
			signal("up")
			p.Out.Await("Connected to")
		})
	}
}

func TestAPeerThatIsAliveButNotReadingIsKept(t *testing.T) {
	t.Parallel()
	input := strings.Repeat("x", 16<<20)
	p, conn := dial(t, rig.Program{Stdin: inputFile(t, input)}, "--link-timeout", "1s")
	time.Sleep(4 * time.Second) // The stall is the case under test.
	rig.Same(t, "all arrives", rig.NewPeer(t, conn).Take(len(input)), input)
	rig.Check(t, conn.Close())
	p.Exit(0)
}
