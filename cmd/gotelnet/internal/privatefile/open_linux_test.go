package privatefile

import (
	"errors"
	"os"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAGroupMayReadOnlyInAFolderMadeForThat(t *testing.T) {
	for folder, want := range map[os.FileMode]os.FileMode{
		0o750:                 0o600,
		os.ModeSetgid | 0o775: 0o600,
		os.ModeSetgid | 0o750: 0o640,
	} {
		dir := t.TempDir()
		rig.Check(t, os.Chmod(dir, folder))
		f, err := Append(dir+"/log", 0)
		rig.Check(t, err)
		info, err := f.Stat()
		rig.Check(t, errors.Join(err, f.Close()))
		rig.Equal(t, folder.String(), info.Mode(), want)
	}
}
