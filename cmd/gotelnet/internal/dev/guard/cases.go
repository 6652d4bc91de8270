//go:build linux

package main

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// dataDir holds the cases and the list of deliberate differences. Its README has their format.
const dataDir = "cmd/gotelnet/internal/dev/guard/testdata/"

// job is a case, with its stored file saved in one way.
type job struct {
	rig.Transcript
	saving saving
}

func (j job) String() string { return strings.TrimSuffix(j.Name+", "+j.saving.name, ", ") }

// outcome is what users see of a job. Each key names one part: the status, stdout or a file.
type outcome map[string]string

func readJobs() (jobs []job) {
	for _, c := range rig.Transcripts(new(bench), dataDir+"cases/*.txt") {
		c.Allow(new(bench), "peer", "setup", "file", "stored", "run", "status", "ignore", "unknown to")
		if c.Value("stored") == "" {
			jobs = append(jobs, job{Transcript: c})
			continue
		}
		for _, s := range savings {
			jobs = append(jobs, job{c, s})
		}
	}
	return jobs
}

// writeFiles puts the job's files in a new home.
func (j job) writeFiles(t *bench, port string) (home string) {
	var files []string
	for _, line := range j.Lines {
		name, content, _ := strings.Cut(line.Value, " ")
		switch line.Key {
		case "file":
			files = append(files, name, strings.ReplaceAll(rig.Telnet(content), "$PORT", port))
		case "stored":
			files = append(files, name, j.saving.of(strings.ReplaceAll(rig.Telnet(content), "$PORT", port)))
		}
	}
	return rig.Home(t, files...)
}

// play runs the job with one build, against a new peer.
func (j job) play(b build) outcome {
	t := new(bench)
	defer t.close()
	port, farHome := startPeer(t, j.Transcript)
	home := j.writeFiles(t, port)
	p := rig.Program{
		Path: "/bin/sh", Args: []string{"-ec", strings.Join(j.Values("run"), "\n")}, Home: home,
		Env: []string{
			"PATH=" + filepath.Dir(b.binary) + ":" + os.Getenv("PATH"), "HOST=127.0.0.1", "PORT=" + port,
			"GOTELNET_PASSWORD=sesame", "GOTELNET_ENABLE_PASSWORD=magic",
		},
	}.Start(t)
	p.EndInput()
	o := outcome{"the status": fmt.Sprint(p.Status()), "stdout": p.Out.Rest()}
	o.addFiles("the file ", home)
	o.addFiles("the far file ", farHome)
	varying := regexp.MustCompile(strings.Join(append(j.Values("ignore"), `\b`+port+`\b`, home), "|"))
	for part, text := range o {
		o[part] = varying.ReplaceAllString(text, "_")
	}
	return o
}

func (o outcome) addFiles(title, dir string) {
	// A peer that is no shell has no folder.
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || strings.HasSuffix(entry.Name(), "_history") {
			return err
		}
		content := string(must(os.ReadFile(path)))
		o[title+strings.TrimPrefix(path, dir+"/")] = must(entry.Info()).Mode().String() + " " + content
		return nil
	})
}

func (j job) succeeded(o outcome) bool {
	return o["the status"] == "0" || o["the status"] == j.Value("status")
}

// difference describes the first part in which two outcomes differ, or is "".
func difference(was, is outcome) string {
	parts := slices.Concat([]string{"the status"}, slices.Sorted(maps.Keys(was)), slices.Sorted(maps.Keys(is)))
	for _, part := range parts {
		if old, now := was[part], is[part]; old != now {
			for line := range strings.Lines(old) { // The lines that are alike tell nothing.
				if !strings.HasPrefix(now, line) || !strings.HasSuffix(line, "\n") {
					break
				}
				old, now = old[len(line):], now[len(line):]
			}
			return fmt.Sprintf("%s had %.120q, and now has %.120q", part, old, now)
		}
	}
	return ""
}

var (
	outcomes sync.Map // by build and job, so that each is played once
	// These hold the name of each case that some release can do, and of each listed difference that has been seen.
	casesKnown, differencesSeen sync.Map
)

func (j job) outcome(b build) outcome {
	play, _ := outcomes.LoadOrStore(b.binary+" "+j.String(), sync.OnceValue(func() outcome { return j.play(b) }))
	return play.(func() outcome)()
}

// listedDifferences returns the releases from which each case differs on purpose.
func listedDifferences() map[string][]string {
	listed := map[string][]string{}
	text := string(must(os.ReadFile(dataDir + "differences.txt")))
	for _, d := range rig.ParseTranscripts(new(bench), "", text) {
		if d.Value("reason") == "" {
			new(bench).Fatalf("differences.txt gives no reason for %s", d.Name)
		}
		listed[d.Name[1:]] = strings.Fields(d.Value("from"))
	}
	return listed
}

// compareBehaviour has each job that succeeded with the release give the same outcome now.
func compareBehaviour(release, now build) []string {
	jobs, listed := readJobs(), listedDifferences()
	if now.source == "" { // A few jobs are enough to find a fault made on purpose.
		jobs = slices.DeleteFunc(jobs, func(j job) bool { return !strings.HasPrefix(j.Name, "location/") })
	}
	return inParallel(jobs, func(j job) string {
		if slices.Contains(strings.Fields(j.Value("unknown to")), release.commit) {
			return ""
		}
		was := j.outcome(release)
		if !j.succeeded(was) {
			return ""
		}
		casesKnown.Store(j.Name, true)
		changed := difference(was, j.outcome(now))
		switch {
		case changed == "":
			return ""
		case now.commit == "" && slices.Contains(listed[j.Name], release.commit):
			differencesSeen.Store(j.Name, true)
			return ""
		}
		return j.String() + ": " + changed
	})
}

// differsOnPurpose reports whether a difference that has been found is listed, and notes that it has been seen.
func differsOnPurpose(name string, release, now build) bool {
	isListed := now.commit == "" && slices.Contains(listedDifferences()[name], release.commit)
	if isListed {
		differencesSeen.Store(name, true)
	}
	return isListed
}

// unusedData finds a case that no release can do, and a listed difference that is none.
func unusedData() (complaints []string) {
	for _, j := range readJobs() {
		if _, known := casesKnown.LoadOrStore(j.Name, true); !known {
			complaints = append(complaints, j.Name+" succeeds with no release, so it checks nothing")
		}
	}
	for name := range listedDifferences() {
		if _, seen := differencesSeen.Load(name); !seen {
			complaints = append(complaints, name+" is listed in differences.txt, but does not differ")
		}
	}
	return complaints
}
