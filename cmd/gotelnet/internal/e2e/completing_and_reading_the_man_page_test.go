package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestManPageIsCleanUnderMandoc(t *testing.T) {
	t.Parallel()
	out, err := exec.Command(rig.Need(t, "mandoc"), "-Tlint", "../../../../docs/gotelnet.1").CombinedOutput()
	rig.Equal(t, "complaints", string(out), "")
	rig.Check(t, err)
}

func TestCompletionInRealShells(t *testing.T) {
	t.Parallel()
	for shell, c := range map[string]struct{ args, load string }{
		"bash": {"--norc -i", `alias telnet=gotelnet; eval "$(gotelnet --completion bash)"`},
		"zsh": {
			"-f -i", `alias telnet=gotelnet; autoload -U compinit; compinit -u -D; eval "$(gotelnet --completion zsh)"`,
		},
		"fish": {
			"--no-config -i", "set fish_autosuggestion_enabled 0; alias telnet=gotelnet; gotelnet --completion fish | source",
		},
	} {
		parallel(t, shell, func(t *testing.T) {
			home := rig.Home(t, configPath, "corerouter1\n set port 2003\n", "nightly.gts", "")
			screen := rig.StartTmux(t, 200, home, append([]string{
				"PATH=" + filepath.Dir(lean(t)) + ":" + os.Getenv("PATH"), rig.Need(t, shell),
			}, strings.Fields(c.args)...)...)
			screen.Type(c.load + "; echo load''ed\r")
			screen.Await("loaded")
			screen.Type("gotelnet")
			for _, word := range [][2]string{
				{" --no-xd", " --no-xdisploc"},
				{"--enter crn", "--enter crnul"},
				{"--script nig", "--script nightly.gts"},
				{"corer", "corerouter1"},
				{"\x15gotelnet ann@corer", "ann@corerouter1"},
			} {
				screen.Type(word[0] + "\t")
				screen.Await(word[1])
			}
			screen.Type("\x15telnet --paste-w\t")
			screen.Await("telnet --paste-wait")
		})
	}
}
