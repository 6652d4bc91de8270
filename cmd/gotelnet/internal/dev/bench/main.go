//go:build linux

// Bench runs gotelnet and its peers side by side on loopback, with the rounds
// interleaved, and prints the tables of docs/performance.md.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// contender is a client and how to point it at a port of 127.0.0.1.
type contender struct {
	name, program, args string
	path                string
}

// lastRelease names the contender that is built from the last commit in .ci/released.
const lastRelease = "last release"

func (c contender) speaksTelnet() bool { return c.name != "socat" && c.name != goCopy }

// scores holds one median per contender.
type scores map[string]float64

func main() {
	rounds := flag.Int("rounds", 9, "rounds per measurement; the median counts")
	only := flag.String("only", "", "run only the measurements whose name contains this; Soak runs the soak")
	without := flag.String("without", "", "leave out the clients in this list, to save time")
	binary := flag.String("binary", "", "measure this gotelnet, not a fresh static build")
	release := flag.String("release", "", "compare with this commit, not the last in .ci/released")
	relayTo := flag.String("relay", "", "be the Go copy contender, to this address")
	flag.Parse()
	if *relayTo != "" {
		log.Fatal(relay(*relayTo))
	}
	if err := run(*rounds, *only, *without, *binary, *release); err != nil {
		log.Fatal(err)
	}
}

func run(rounds int, only, without, binary, release string) error {
	home, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(home) }()
	contenders, err := findContenders(home, binary, release)
	if err != nil {
		return err
	}
	copyRows, err := copies()
	if err != nil {
		return err
	}
	fmt.Println(heading)
	for _, m := range append(measurements(), copyRows...) {
		if !strings.Contains(m.name, only) {
			continue
		}
		field, err := m.field(contenders, without, home)
		if err != nil {
			return err
		}
		result, err := m.compare(field, rounds, home)
		if err != nil {
			return err
		}
		fmt.Println(m.row(field, result))
	}
	if only == "Soak" { // It takes over an hour, because the pause between reconnects grows to 4 s.
		return soak(contenders[0].path, home)
	}
	return nil
}

// field returns who takes part, and writes the scripts that they need.
func (m measurement) field(all []contender, without, home string) ([]contender, error) {
	if m.against == "" {
		leftOut := func(c contender) bool { return strings.Contains(without, c.name) }
		return slices.Concat(all[:2], slices.DeleteFunc(slices.Clone(all[2:]), leftOut)), nil
	}
	own, release, other := all[0], all[1], all[2]
	own.args = m.flags + " " + own.args
	release.args = own.args
	switch m.against {
	case "nothing":
		return []contender{own, release}, os.WriteFile(filepath.Join(home, "script"), []byte(m.script), 0o600)
	case "plain":
		other = all[0]
	case "cat":
		other = all[0]
		other.args = "--shell --run cat<script " + other.args
	case "expect":
		other.path, other.args = "expect", "by-hand "+other.path+" PORT"
	}
	other.name = m.against
	write := func(name, text string) error { return os.WriteFile(filepath.Join(home, name), []byte(text), 0o600) }
	return []contender{own, release, other}, errors.Join(write("script", m.script), write("by-hand", expectScript))
}

const heading = "| Work | gotelnet | Over the last release | Compared with | Target | Result |\n|---|--:|--:|---|---|---|"

func (m measurement) row(field []contender, result scores) string {
	own := result["gotelnet"]
	var others []string
	for _, c := range field[2:] {
		others = append(others, fmt.Sprintf("%s %.*f", c.name, m.decimals, result[c.name]))
	}
	cells := []string{
		m.name, fmt.Sprintf("%.*f", m.decimals, own), fmt.Sprintf("%.2f x", own/result[lastRelease]),
		strings.Join(others, ", "),
	}
	figure, met := m.judge(result)
	switch {
	case m.target == "":
		figure += " " + cmp.Or(m.against, "socat")
	case met:
		figure += ", met"
	default:
		figure += ", missed"
	}
	return "| " + strings.Join(append(cells, m.target, figure), " | ") + " |"
}

// build makes a static program of a commit, or of the working tree for "".
func build(home, commit string) (binary string, err error) {
	binary = filepath.Join(home, "gotelnet"+commit)
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", binary, "./cmd/gotelnet")
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	if commit != "" {
		cmd.Dir = filepath.Join(home, commit)
		if err := cmp.Or(os.Mkdir(cmd.Dir, 0o700), rig.CheckOut(commit, cmd.Dir)); err != nil {
			return "", err
		}
	}
	return binary, cmd.Run()
}

// findContenders returns gotelnet, the release that it is compared with, and then the others.
func findContenders(home, binary, release string) (all []contender, err error) {
	if release == "" {
		list, err := os.ReadFile(".ci/released")
		if err != nil {
			return nil, fmt.Errorf("%w; run this at the top of the repository", err)
		}
		releases := strings.Fields(string(list))
		release = releases[len(releases)-1]
	}
	if binary == "" {
		if binary, err = build(home, ""); err != nil {
			return nil, err
		}
	}
	if release, err = build(home, release); err != nil {
		return nil, err
	}
	all = []contender{
		{name: "gotelnet", program: binary, args: "127.0.0.1 PORT"},
		{name: lastRelease, program: release, args: "127.0.0.1 PORT"},
		{name: "inetutils", program: "inetutils-telnet", args: "127.0.0.1 PORT"},
		{name: "netkit", program: "telnet-ssl", args: "127.0.0.1 PORT"},
		{name: "plink", program: "plink", args: "-telnet -P PORT 127.0.0.1"},
		{name: "busybox", program: "busybox", args: "telnet 127.0.0.1 PORT"},
		{name: "socat", program: "socat", args: "-b 262144 STDIO TCP:127.0.0.1:PORT,nodelay"},
		{name: goCopy, program: "/proc/self/exe", args: "-relay 127.0.0.1:PORT"},
	}
	for i := range all {
		if all[i].path, err = rig.FindPeer(all[i].program); err != nil {
			return nil, fmt.Errorf("%w; run .ci/peers", err)
		}
	}
	return all, nil
}

func (m measurement) compare(contenders []contender, rounds int, home string) (scores, error) {
	samples := map[string][]float64{}
	for round := range max(int(float64(rounds)*m.repeat), 1) {
		for i := range contenders {
			c := contenders[(i+round)%len(contenders)] // no one always goes first
			sample, err := m.once(c, home)
			if err != nil {
				return nil, fmt.Errorf("%s, %s: %w", m.name, c.name, err)
			}
			samples[c.name] = append(samples[c.name], sample)
		}
	}
	result := scores{}
	for name, all := range samples {
		result[name] = median(all)
	}
	return result, nil
}

func median(samples []float64) float64 {
	slices.Sort(samples)
	return samples[len(samples)/2]
}
