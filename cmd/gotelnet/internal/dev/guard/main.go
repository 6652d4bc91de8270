//go:build linux

// Guard compares the working tree with released commits: the exported Go API,
// what every flag and abbreviation means, and what comes of stored files.
// It then spoils the release on purpose, to show that each check can fail.
//
// Run it at the top of the repository, with the commits as its arguments.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// build is one version of the program.
type build struct{ source, binary string }

// check returns each way in which now breaks a promise of the release.
type check struct {
	name    string
	compare func(release, now build) (breaks []string)
	// spoiled is a shell script that runs "$REAL" with a fault that compare must find.
	spoiled string
}

var checks = []check{
	{"exported API", compareAPI, ""},
	{"flags", compareFlags, `for a; do shift; [ "$a" = -L ] && a=-8; set -- "$@" "$a"; done; exec "$REAL" "$@"`},
	{"abbreviations", compareAbbreviations, `sed 's/? i$/? z/' | "$REAL" "$@"`},
	{"config file", compareConfig, `exec "$REAL" --no-send-location "$@"`},
	{"script", compareScript, `exec "$REAL" --backspace bs --encoding latin1 "$@"`},
	{"history", compareHistory, `XDG_STATE_HOME=$HOME/other exec "$REAL" "$@"`},
	{"log", compareLog, `rm log; exec "$REAL" "$@"`},
}

var scratch string

func main() {
	scratch = must(os.MkdirTemp("", "guard"))
	passed := true
	now := compile(must(os.Getwd()))
	for _, commit := range os.Args[1:] {
		release := compile(checkOut(commit))
		for _, c := range checks {
			breaks := c.compare(release, now)
			if len(c.spoil(release)) == 0 {
				breaks = append(breaks, "the check misses a fault made on purpose")
			}
			fmt.Printf("%s, %s: %d breaks\n", commit, c.name, len(breaks))
			for _, text := range breaks {
				fmt.Println("  " + text)
				passed = false
			}
		}
	}
	_ = os.RemoveAll(scratch)
	if !passed {
		os.Exit(1)
	}
}

// spoil returns what the check finds in a faulty copy of the release.
func (c check) spoil(release build) []string {
	if c.spoiled == "" {
		larger := build{source: newDir()}
		output(release.source, "cp", "-r", ".", larger.source)
		write(filepath.Join(larger.source, "locate", "gone.go"), "package locate\nfunc Gone() {}\n")
		return c.compare(larger, release)
	}
	faulty := build{binary: filepath.Join(newDir(), "gotelnet")}
	write(faulty.binary, "#!/bin/sh\nREAL="+release.binary+"\n"+c.spoiled+"\n")
	return c.compare(release, faulty)
}

func checkOut(commit string) string {
	dir := newDir()
	output(".", "git", "archive", "-o", dir+".tar", commit)
	output(dir, "tar", "-xf", dir+".tar")
	return dir
}

func compile(source string) build {
	b := build{source, filepath.Join(newDir(), "gotelnet")}
	output(source, "go", "build", "-o", b.binary, "./cmd/gotelnet")
	return b
}

func compareAPI(release, now build) []string {
	const apidiff = "golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5"
	exports := filepath.Join(newDir(), "exports")
	output(release.source, "go", "run", apidiff, "-m", "-w", exports, "gotelnet")
	changes := output(now.source, "go", "run", apidiff, "-m", "-incompatible", exports, "gotelnet")
	return slices.Collect(strings.Lines(changes))
}

func output(dir, name string, args ...string) string {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	out, err := cmd.Output()
	var failed *exec.ExitError
	if errors.As(err, &failed) {
		log.Fatalf("%v: %s", cmd, failed.Stderr)
	}
	return string(must(out, err))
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
