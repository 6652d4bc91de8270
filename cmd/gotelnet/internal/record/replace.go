package record

import (
	"cmp"
	"os"
	"path/filepath"

	"gotelnet/cmd/gotelnet/internal/report"
)

// Replacement is a file's new content, which takes its place only by Commit.
type Replacement struct {
	path, target string
	file         *os.File
}

// replace starts a Replacement. What is no regular file, such as /dev/null, is written as it stands.
func replace(path string) (*Replacement, error) {
	r := &Replacement{path: path, target: path}
	old, err := os.Stat(path)
	switch {
	case err != nil:
		r.file, err = os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	case !old.Mode().IsRegular():
		r.target = ""
		r.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	default:
		if r.target, err = filepath.EvalSymlinks(path); err == nil {
			r.file, err = os.CreateTemp(filepath.Dir(r.target), "."+filepath.Base(path)+".*")
		}
		if err == nil {
			_ = r.file.Chmod(old.Mode().Perm()) // or else it stays private
		}
	}
	return r, r.explain(err)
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

// Commit puts the new content in place.
func (r *Replacement) Commit() error {
	if r.target == "" {
		return r.explain(r.file.Close())
	}
	err := cmp.Or(r.file.Sync(), r.file.Close())
	if err == nil {
		err = os.Rename(r.file.Name(), r.target)
	}
	return r.explain(err)
}

// Discard removes what has not been committed. r may be nil.
func (r *Replacement) Discard() {
	if r != nil && r.file != nil {
		_ = r.file.Close()
		if r.target != "" {
			_ = os.Remove(r.file.Name()) // it is gone after Commit
		}
	}
}
