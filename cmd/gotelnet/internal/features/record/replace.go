package record

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"strings"

	"gotelnet/cmd/gotelnet/internal/privatefile"
	"gotelnet/cmd/gotelnet/internal/report"
)

// Replacement is a file's new content, which takes its place only by Commit.
type Replacement struct {
	path string
	file *os.File // What is written goes here.
	// At most one of these is set. With neither, file is the destination itself, such as a pipe.
	renameTo string
	copyTo   *os.File
	// newMode, if not nil, changes the file's mode at Commit.
	newMode func(os.FileMode) os.FileMode
}

// replace starts a Replacement. Like a shell's >, it follows links, keeps the file's owner and
// other names, and refuses a file that the user may not write. The path - is stdout.
func replace(path string) (*Replacement, error) {
	r := &Replacement{path: path}
	old, err := os.Stat(path)
	stdout, _ := os.Stdout.Stat() // SameFile takes nil.
	switch {
	// On macOS, stat describes these names and not the file behind them.
	case path == "-", path == "/dev/stdout", path == "/dev/fd/1", err == nil && strings.HasPrefix(path, "/dev/") && os.SameFile(old, stdout):
		r.file, err = os.Stdout, nil
	case os.IsNotExist(err):
		err = r.startBeside(followLinks(path))
	case err != nil:
	case !old.Mode().IsRegular():
		if r.file, err = os.OpenFile(path, os.O_WRONLY, 0); err == nil {
			privatefile.KeepBlocking(r.file)
		}
	default:
		err = r.startForExisting(old)
	}
	return r, r.explain(err)
}

// followLinks returns where a path leads, even if nothing is there yet.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = dir + target // Join would resolve .. without regard to links.
		}
		path = target
	}
	return path
}

func (r *Replacement) startBeside(target string) (err error) {
	dir, name := filepath.Split(target)
	if r.file, err = os.CreateTemp(cmp.Or(dir, "."), "."+name+".*"); err == nil {
		r.renameTo = target
	}
	return err
}

// startForExisting prefers a rename, which is atomic. If that would change more than the content, it copies.
func (r *Replacement) startForExisting(old os.FileInfo) error {
	target, err := os.OpenFile(r.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if !strings.HasPrefix(r.path, "/dev/fd/") && r.startBeside(followLinks(r.path)) == nil {
		if canReplace(r.file, old) && r.file.Chmod(old.Mode().Perm()) == nil {
			return target.Close()
		}
		r.Discard()
	}
	r.renameTo, r.copyTo = "", target
	r.file, err = os.CreateTemp("", "gotelnet-output-*")
	return err
}

func (r *Replacement) explain(err error) error {
	if err == nil {
		return nil
	}
	return report.FileError(report.Failed, "write", r.path, err)
}

func (r *Replacement) Write(p []byte) (int, error) {
	n, err := r.file.Write(p)
	return n, r.explain(err)
}

// WouldSpoil reports whether Commit would put content that isWorthless in place of content that is not.
// isWorthless is given no more than the first limit bytes of each.
func (r *Replacement) WouldSpoil(limit int64, isWorthless func(start []byte) bool) bool {
	judge := func(path string) (worthless bool, err error) {
		file, err := os.Open(path)
		if err != nil {
			return false, err
		}
		defer func() { _ = file.Close() }() // It has only been read.
		start, err := io.ReadAll(io.LimitReader(file, limit))
		return isWorthless(start), err
	}
	if r.renameTo == "" && r.copyTo == nil {
		return false
	}
	if worthless, err := judge(r.file.Name()); !worthless || err != nil {
		return false
	}
	wasWorthless, err := judge(r.path) // A file that cannot be read may have content.
	return !wasWorthless && !os.IsNotExist(err)
}

// Path returns the name of the file to be replaced.
func (r *Replacement) Path() string { return r.path }

// SetExecutable says whether those who may read the file are to be able to execute it.
func (r *Replacement) SetExecutable(on bool) {
	r.newMode = func(old os.FileMode) os.FileMode {
		if on {
			return old | old&0o444>>2
		}
		return old &^ 0o111
	}
}

// Commit puts the new content in place.
func (r *Replacement) Commit() error {
	final := cmp.Or(r.copyTo, r.file)
	info, err := final.Stat()
	if err == nil && r.newMode != nil && info.Mode().IsRegular() && r.newMode(info.Mode()) != info.Mode() {
		err = final.Chmod(r.newMode(info.Mode()))
	}
	switch {
	case err != nil:
	case r.renameTo != "":
		if err = cmp.Or(r.file.Sync(), r.file.Close()); err == nil {
			err = os.Rename(r.file.Name(), r.renameTo)
		}
	case r.copyTo != nil:
		err = r.copyOver(info.Size())
	case r.file != os.Stdout:
		err = r.file.Close()
	}
	return r.explain(err)
}

// copyOver writes the new content into the old file. The part that needs more room goes first, so that
// a full disk is met while the old content is still whole.
func (r *Replacement) copyOver(oldSize int64) error {
	copyPart := func(start, length int64) error {
		_, err := io.Copy(io.NewOffsetWriter(r.copyTo, start), io.NewSectionReader(r.file, start, length))
		return err
	}
	size, err := r.file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	if err := cmp.Or(copyPart(oldSize, max(size-oldSize, 0)), r.copyTo.Sync()); err != nil {
		_ = r.copyTo.Truncate(oldSize) // The first failure is the one to report.
		return err
	}
	if err := copyPart(0, oldSize); err != nil {
		return err
	}
	return cmp.Or(r.copyTo.Truncate(size), r.copyTo.Close())
}

// Discard removes what has not been committed. r may be nil.
func (r *Replacement) Discard() {
	if r == nil || r.file == nil || r.file == os.Stdout {
		return
	}
	_ = r.file.Close()
	_ = r.copyTo.Close()
	if r.renameTo != "" || r.copyTo != nil {
		_ = os.Remove(r.file.Name()) // It is gone after a rename.
	}
}
