package record

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestAFileIsReplacedOnlyByCommit(t *testing.T) {
	for commit, want := range map[bool]string{false: "old", true: "new"} {
		dir, files := rig.Home(t, "f", "old"), NewFiles(new(report.Printer), new(report.Failures), nil)
		replacement, err := files.Replace(filepath.Join(dir, "f"))
		rig.Check(t, err)
		_, err = io.WriteString(replacement, "new")
		rig.Check(t, err)
		if commit {
			rig.Check(t, replacement.Commit())
		}
		files.Close()
		entries, _ := os.ReadDir(dir)
		rig.Equal(t, "content", rig.ReadFile(t, dir, "f"), want)
		rig.Equal(t, "files left", len(entries), 1)
	}
}

func TestFailedCommandsLeaveNoPileOfTemporaryFiles(t *testing.T) {
	dir, files := rig.Home(t), NewFiles(new(report.Printer), new(report.Failures), nil)
	defer files.Close()
	whole, err := files.ReplaceForRun(filepath.Join(dir, "all"))
	rig.Check(t, err)
	for range 3 {
		_, err := files.Replace(filepath.Join(dir, "one"))
		rig.Check(t, err)
	}
	entries, _ := os.ReadDir(dir)
	rig.Equal(t, "temporary files", len(entries), 2)
	rig.Check(t, whole.Commit())
}
