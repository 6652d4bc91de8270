package transfer

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term/shell"
)

// zmodemAbort is CANs to stop the far program, then backspaces to clear them
// from a shell's line if it has stopped already.
var zmodemAbort = []byte(strings.Repeat("\x18", 10) + strings.Repeat("\b", 10))

func lrzsz(ctx context.Context, name string, args ...string) (*exec.Cmd, error) {
	for _, spelling := range []string{name, "l" + name} {
		if path, err := exec.LookPath(spelling); err == nil {
			cmd := exec.CommandContext(ctx, path, append([]string{"--binary", "-vv"}, args...)...)
			shell.Detach(cmd)
			return cmd, nil
		}
	}
	return nil, report.Errorf(report.Failed, "ZMODEM needs the %s program, which is not installed", name).
		WithHint("Install lrzsz: apt install lrzsz, dnf install lrzsz, brew install lrzsz or pkg install lrzsz.")
}

// Upload sends files by ZMODEM.
func (l Line) Upload(ctx context.Context, paths []string) error {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil {
			return report.FileError(report.Failed, "upload", path, err)
		} else if !info.Mode().IsRegular() {
			return fmt.Errorf("cannot upload %s: it is not a plain file", path)
		}
	}
	cmd, err := lrzsz(ctx, "sz", append([]string{"--"}, paths...)...)
	if err != nil {
		return err
	}
	return l.run(ctx, cmd, "sz", zmodemAbort)
}

// Download receives files by ZMODEM and returns their paths.
//
// The sender chooses the names and may ask to overwrite. So rz runs restricted,
// which bars paths, dot-files and commands, in an empty folder of its own, and
// the files move to dir afterwards under names that are free.
func (l Line) Download(ctx context.Context, dir string) (saved []string, err error) {
	cmd, err := lrzsz(ctx, "rz", "--restricted", "--rename")
	if err != nil {
		return nil, err
	}
	if cmd.Dir, err = os.MkdirTemp(dir, ".gotelnet-"); err != nil {
		return nil, report.FileError(report.Failed, "download into", dir, err)
	}
	failed := l.run(ctx, cmd, "rz", zmodemAbort)
	// An unfinished file must not pass for a whole one, and which it is cannot be told.
	suffix := ""
	if failed != nil {
		suffix = ".part"
	}
	err = filepath.WalkDir(cmd.Dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			if path, err = moveAside(path, filepath.Join(dir, entry.Name()+suffix)); err == nil {
				saved = append(saved, path)
			}
		}
		return err
	})
	if err != nil {
		return saved, report.FileError(report.Failed, "move every file out of", cmd.Dir, err)
	}
	return saved, errors.Join(failed, os.RemoveAll(cmd.Dir))
}

// moveAside renames a file to want, or else to the first free want.1, want.2, ...
func moveAside(from, want string) (string, error) {
	for to, n := want, 1; ; to, n = fmt.Sprint(want, ".", n), n+1 {
		claim, err := os.OpenFile(to, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return "", err
		}
		// The sender chooses the mode too, and must not make a program or a shared file.
		return to, errors.Join(claim.Close(), os.Chmod(from, 0o600), os.Rename(from, to))
	}
}
