//go:build linux

// Guard compares the working tree with released commits: the Go names that their manuals and examples show,
// what every flag means, and what comes of the jobs and stored files in testdata.
// It then spoils the release on purpose, to show that each check can fail.
//
// Run it at the top of the repository. Without arguments it takes the commits in .ci/released.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// build is one version of the program.
type build struct {
	source, binary string
	commit         string // It is "" for the working tree.
}

// check returns each way in which now breaks a promise of the release.
type check struct {
	name    string
	compare func(release, now build) (breaks []string)
	// spoiled is a shell script that runs "$REAL" with a fault that compare must find.
	spoiled string
}

var checks = []check{
	{"Go names", compareGoNames, ""},
	{"flags", compareFlags, `for a; do shift; [ "$a" = -L ] && a=-8; set -- "$@" "$a"; done; exec "$REAL" "$@"`},
	{"behaviour", compareBehaviour, `exec "$REAL" --no-xdisploc "$@"`},
	{"config file", compareConfig, `exec "$REAL" --no-send-location "$@"`},
	{"script", compareScript, `exec "$REAL" --backspace bs --encoding latin1 "$@"`},
	{"history", compareHistory, `XDG_STATE_HOME=$HOME/other exec "$REAL" "$@"`},
	{"log", compareLog, `rm log; exec "$REAL" "$@"`},
}

var scratch string

func main() {
	newer := flag.String("new", "", "check this commit in place of the working tree")
	only := flag.String("only", "", "run only the check of this name")
	flag.Parse()
	releases := flag.Args()
	if len(releases) == 0 {
		releases = strings.Fields(string(must(os.ReadFile(".ci/released"))))
	}
	scratch = must(os.MkdirTemp("", "guard"))
	now, passed := compile(*newer), true
	report := func(title string, breaks []string) {
		fmt.Printf("%s: %d breaks\n", title, len(breaks))
		for _, text := range breaks {
			fmt.Println("  " + text)
			passed = false
		}
	}
	for _, commit := range releases {
		release := compile(commit)
		for _, c := range checks {
			if *only == "" || *only == c.name {
				report(commit+", "+c.name, c.run(release, now))
			}
		}
	}
	if flag.NArg() == 0 && *newer == "" && *only == "" {
		report("the guard's own data", unusedData())
	}
	_ = os.RemoveAll(scratch)
	if !passed {
		os.Exit(1)
	}
}

func (c check) run(release, now build) (breaks []string) {
	if len(c.spoil(release)) == 0 {
		return []string{"the check misses a fault made on purpose"}
	}
	return c.compare(release, now)
}

// spoil returns what the check finds in a faulty copy of the release.
func (c check) spoil(release build) []string {
	if c.spoiled == "" {
		return c.compare(showingMore(release), release)
	}
	faulty := build{binary: filepath.Join(newDir(), "gotelnet")}
	write(faulty.binary, "#!/bin/sh\nREAL="+release.binary+"\n"+c.spoiled+"\n")
	return c.compare(release, faulty)
}

// compile builds a commit, or the working tree for "".
func compile(commit string) build {
	b := build{source: must(os.Getwd()), binary: filepath.Join(newDir(), "gotelnet"), commit: commit}
	if commit != "" {
		b.source = newDir()
		if err := rig.CheckOut(commit, b.source); err != nil {
			log.Fatal(err)
		}
	}
	mustRun(b.source, "go", "build", "-trimpath", "-o", b.binary, "./cmd/gotelnet")
	return b
}

func mustRun(dir, name string, args ...string) {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		log.Fatalf("%v: %v: %s", cmd, err, out)
	}
}

func newDir() string { return must(os.MkdirTemp(scratch, "")) }

func write(path, content string) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o700)); err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
