package transfer

import (
	"fmt"
	"io"
	"path/filepath"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestLrzszsMessagesShowWhatIsUnfinishedOrSkipped(t *testing.T) {
	var p progress
	_, _ = io.WriteString(&p, "Receiving: a\r\nBytes received: 5/5\rReceiving: dir/b\nBytes received: 1/5\rsz: skipped: c\n")
	rig.Equal(t, "unfinished and skipped", fmt.Sprint(p.unfinished, p.skipped), "b[c]")
}

func TestADownloadNeverOverwrites(t *testing.T) {
	dir := rig.Home(t, "new", "new", "f", "first", "f.1", "second")
	_, err := moveAside(filepath.Join(dir, "new"), filepath.Join(dir, "f"))
	rig.Check(t, err)
	rig.Equal(t, "files", rig.ReadFile(t, dir, "f")+rig.ReadFile(t, dir, "f.1")+rig.ReadFile(t, dir, "f.2"),
		"firstsecondnew")
}
