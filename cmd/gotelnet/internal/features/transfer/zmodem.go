package transfer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/term/shell"
)

func findLrzsz(name string) (string, error) {
	for _, spelling := range []string{name, "l" + name} {
		if path, err := exec.LookPath(spelling); err == nil {
			return path, nil
		}
	}
	return "", report.Errorf(report.Failed, "ZMODEM needs the %s program, which is not installed", name).
		WithHint("Install lrzsz: apt install lrzsz, dnf install lrzsz, brew install lrzsz or pkg install lrzsz.")
}

// lrzsz runs sz or rz in dir, and returns what it has told of its files. resume is as for run.
func (l Line) lrzsz(ctx context.Context, name, dir string, args func(binary bool) []string) (told *progress, resume func(), err error) {
	told = new(progress)
	path, err := findLrzsz(name)
	if err != nil {
		return told, func() {}, err
	}
	l.Progress = io.MultiWriter(l.Progress, told)
	zmodem := &ending{receives: name == "rz", phase: transferring}
	if zmodem.receives && !l.SenderWaits {
		zmodem.phase = awaitingSender
	}
	resume, err = l.run(ctx, func(binary bool) *exec.Cmd {
		cmd := exec.CommandContext(ctx, path, append([]string{"--binary", "-vv"}, args(binary)...)...)
		cmd.Dir, cmd.Env = dir, append(shell.Environ(), "LC_ALL=C")
		shell.Detach(cmd)
		return cmd
	}, name, zmodem)
	told.endLine()
	return told, resume, err
}

// ErrSkipped is in Upload's error if the far end has declined a file.
var ErrSkipped = errors.New("the receiver skipped")

// Upload sends files by ZMODEM.
func (l Line) Upload(ctx context.Context, paths []string) error {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil {
			return report.FileError(report.Failed, "upload", path, err)
		} else if !info.Mode().IsRegular() {
			return fmt.Errorf("cannot upload %s: it is not a plain file", path)
		}
	}
	told, resume, err := l.lrzsz(ctx, "sz", "", func(binary bool) []string {
		if binary {
			return append([]string{"--"}, paths...)
		}
		// Outside binary mode, some servers lose a NUL or a CR at the edge of a read.
		return append([]string{"--escape", "--"}, paths...)
	})
	resume()
	if err == nil && told.skipped != nil {
		err = fmt.Errorf("%w %s; the name may be taken there", ErrSkipped, strings.Join(told.skipped, ", "))
	}
	return err
}

// Download receives files by ZMODEM, and tells saved the path of each.
//
// The sender chooses the names and may ask to overwrite. So rz runs restricted,
// which bars paths, dot-files and commands, in an empty folder of its own, and
// the files move to dir afterwards under names that are free.
func (l Line) Download(ctx context.Context, dir string, saved func(path string)) error {
	folder, err := os.MkdirTemp(dir, ".gotelnet-")
	if err != nil {
		return report.FileError(report.Failed, "download into", dir, err)
	}
	told, resume, failed := l.lrzsz(ctx, "rz", folder, func(bool) []string { return []string{"--restricted", "--rename"} })
	defer resume()
	savedAny := false
	err = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			name := entry.Name()
			// An unfinished file must not pass for a whole one. rz numbers a name that comes twice.
			isUnfinished := name == told.unfinished || strings.HasPrefix(name, told.unfinished+".")
			if failed != nil && told.unfinished != "" && isUnfinished {
				name += ".part"
			}
			if path, err = moveAside(path, filepath.Join(dir, name)); err == nil {
				saved(path)
				savedAny = true
			}
		}
		return err
	})
	if err != nil {
		return report.FileError(report.Failed, "move every file out of", folder, err)
	}
	if failed == nil && !savedAny {
		failed = errors.New("no file was received")
	}
	return errors.Join(failed, os.RemoveAll(folder))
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
		if err := errors.Join(claim.Close(), os.Chmod(from, 0o600)); err != nil {
			return "", errors.Join(err, os.Remove(to))
		}
		return to, os.Rename(from, to)
	}
}
