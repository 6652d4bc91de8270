// Package rig is the test bench: it runs programs on real ptys and
// pipes, against scripted or real servers on loopback. Every wait is for an
// event, with a generous limit.
package rig

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// FindPeer returns the path of another project's program: among those that
// .ci/peers has unpacked, or else on PATH.
func FindPeer(name string) (string, error) {
	dir := os.Getenv("GOTELNET_PEERS")
	if cache, err := os.UserCacheDir(); dir == "" && err == nil {
		dir = filepath.Join(cache, "gotelnet", "peers")
	}
	for _, sub := range []string{"usr/sbin", "usr/bin", "bin", "usr/lib/frr", "conda/bin"} {
		if path, err := exec.LookPath(filepath.Join(dir, sub, name)); err == nil {
			return path, nil
		}
	}
	return exec.LookPath(name)
}

// CheckOut writes the files of a commit into dir. It must be called at the top of the repository.
func CheckOut(commit, dir string) error {
	const script = `git archive -o "$2/source.tar" "$1" && tar -xf "$2/source.tar" -C "$2" && rm "$2/source.tar"`
	if out, err := exec.Command("sh", "-c", script, "sh", commit, dir).CombinedOutput(); err != nil {
		return fmt.Errorf("cannot check %s out: %w: %s", commit, err, out)
	}
	return nil
}
