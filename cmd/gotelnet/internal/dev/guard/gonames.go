//go:build linux

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// compareGoNames has a release's Go examples still pass, and the Go names in its manual still exist.
func compareGoNames(release, now build) (breaks []string) {
	for _, example := range must(filepath.Glob(filepath.Join(release.source, "*", "example_test.go"))) {
		name := "examples/" + filepath.Base(filepath.Dir(example))
		if failure := runExamples(example, now); failure != "" && !differsOnPurpose(name, release, now) {
			breaks = append(breaks, name+" fails:\n"+failure)
		}
	}
	for _, name := range namesInManual(release) {
		if fails(now.source, "go", "doc", "-c", "gotelnet/"+name) != "" {
			breaks = append(breaks, "its manual shows "+name+", which is gone")
		}
	}
	return breaks
}

// runExamples runs a release's file of examples in place of today's, and returns the output of a failure.
func runExamples(file string, now build) (failure string) {
	folder := filepath.Base(filepath.Dir(file))
	replace := map[string]string{filepath.Join(now.source, folder, "example_test.go"): file}
	overlay := filepath.Join(newDir(), "overlay.json")
	write(overlay, string(must(json.Marshal(map[string]any{"Replace": replace}))))
	return fails(now.source, "go", "test", "-overlay", overlay, "-vet", "off", "-run", "^Example", "./"+folder)
}

// namesInManual returns names such as client.Open.
func namesInManual(release build) []string {
	var manual strings.Builder
	for _, page := range must(filepath.Glob(filepath.Join(release.source, "docs", "*.md"))) {
		manual.Write(must(os.ReadFile(page)))
	}
	return captures("`((?:client|negotiation|locate|term)(?:\\.[A-Z]\\w*)+)", manual.String())
}

// showingMore returns a copy of a release whose examples use a name that the release lacks.
func showingMore(release build) build {
	larger := build{source: newDir()}
	mustRun(release.source, "cp", "-r", ".", larger.source)
	write(filepath.Join(larger.source, "locate", "example_test.go"),
		"package locate_test\nimport \"gotelnet/locate\"\nfunc Example() { locate.Gone() }\n")
	return larger
}

// fails runs a program, and returns what it has printed if it fails.
func fails(dir, name string, args ...string) (failure string) {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return string(out) + err.Error()
	}
	return ""
}
