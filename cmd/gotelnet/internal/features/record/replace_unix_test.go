//go:build unix

package record

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestAReplacementKeepsLinksAsAShellWould(t *testing.T) {
	for name, link := range map[string]func(target, name string) error{
		"a symbolic link": os.Symlink,
		"a hard link":     os.Link,
		"a dangling link": func(target, name string) error {
			return cmp.Or(os.Remove(target), os.Symlink("target", name))
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := rig.Home(t, "target", "old and long")
			rig.Check(t, link(filepath.Join(dir, "target"), filepath.Join(dir, "link")))
			r, err := replace(filepath.Join(dir, "link"))
			rig.Check(t, err)
			_, err = r.Write([]byte("new"))
			rig.Check(t, cmp.Or(err, r.Commit()))
			r.Discard()
			rig.Equal(t, "the target", rig.ReadFile(t, dir, "target"), "new")
			left, _ := os.ReadDir(dir)
			rig.Equal(t, "files", len(left), 2)
		})
	}
}

func TestAReadOnlyFileIsNotReplaced(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write any file")
	}
	path := filepath.Join(rig.Home(t, "kept", "old"), "kept")
	rig.Check(t, os.Chmod(path, 0o444))
	_, err := replace(path)
	rig.Contains(t, fmt.Sprint(err), "permission denied")
}

func TestALinkedFileKeepsItsContentIfTheNewOneDoesNotFit(t *testing.T) {
	dir := rig.Home(t, "target", "old")
	rig.Check(t, os.Link(filepath.Join(dir, "target"), filepath.Join(dir, "link")))
	r, err := replace(filepath.Join(dir, "link"))
	rig.Check(t, err)
	defer r.Discard()
	_, err = r.Write(make([]byte, 2<<20))
	rig.Check(t, err)

	// A limit on the size of files stands for the full disk.
	var usual syscall.Rlimit
	rig.Check(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	rig.Check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
	err = r.Commit()
	rig.Check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	rig.Contains(t, fmt.Sprint(err), "too large")
	rig.Equal(t, "the target", rig.ReadFile(t, dir, "target"), "old")
}

func TestTheNamesOfStdoutNeedNoStat(t *testing.T) {
	// With another file as os.Stdout, the names no longer stat as that file, which is how macOS shows them.
	all, err := os.Create(filepath.Join(t.TempDir(), "all"))
	rig.Check(t, err)
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = all
	for _, name := range []string{"/dev/stdout", "/dev/fd/1"} {
		r, err := replace(name)
		rig.Check(t, err)
		rig.Equal(t, name+" is written through the open file", r.file, all)
	}
	rig.Check(t, all.Close())
}
