//go:build linux

// Bench runs gotelnet and its peers side by side on loopback, with the rounds
// interleaved, and prints the tables of docs/performance.md.
package main

import (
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

func (c contender) speaksTelnet() bool { return c.name != "socat" }

// scores holds one median per contender.
type scores map[string]float64

// best returns the best score of the other Telnet clients.
func (s scores) best(higher bool) float64 {
	var peers []float64
	for name, score := range s {
		if name != "gotelnet" && name != "socat" {
			peers = append(peers, score)
		}
	}
	if higher {
		return slices.Max(peers)
	}
	return slices.Min(peers)
}

func main() {
	rounds := flag.Int("rounds", 9, "rounds per measurement; the median counts")
	only := flag.String("only", "", "run only the measurements whose name contains this")
	without := flag.String("without", "", "leave out the clients in this list, to save time")
	binary := flag.String("binary", "", "measure this gotelnet, not a fresh static build")
	flag.Parse()
	if err := run(*rounds, *only, *without, *binary); err != nil {
		log.Fatal(err)
	}
}

func run(rounds int, only, without, binary string) error {
	home, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(home) }()
	contenders, err := findContenders(home, binary)
	if err != nil {
		return err
	}
	contenders = slices.DeleteFunc(contenders, func(c contender) bool { return strings.Contains(without, c.name) })
	fmt.Print("| Work |")
	for _, c := range contenders {
		fmt.Printf(" %s |", c.name)
	}
	fmt.Printf(" Target | Result |\n|---|%s---|---|\n", strings.Repeat("--:|", len(contenders)))
	for _, m := range measurements() {
		if !strings.Contains(m.name, only) {
			continue
		}
		result, err := m.compare(contenders, rounds, home)
		if err != nil {
			return err
		}
		fmt.Printf("| %s |", m.name)
		for _, c := range contenders {
			fmt.Printf(" %.*f |", m.decimals, result[c.name])
		}
		figure, met := m.judge(result)
		fmt.Printf(" %s | %s, %s |\n", m.target, figure, map[bool]string{true: "met", false: "missed"}[met])
	}
	return nil
}

func findContenders(home, binary string) (all []contender, err error) {
	if binary == "" {
		binary = filepath.Join(home, "gotelnet")
		build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", binary, "gotelnet/cmd/gotelnet")
		build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
		if err := build.Run(); err != nil {
			return nil, err
		}
	}
	all = []contender{
		{name: "gotelnet", program: binary, args: "127.0.0.1 PORT"},
		{name: "inetutils", program: "inetutils-telnet", args: "127.0.0.1 PORT"},
		{name: "netkit", program: "telnet-ssl", args: "127.0.0.1 PORT"},
		{name: "plink", program: "plink", args: "-telnet -P PORT 127.0.0.1"},
		{name: "busybox", program: "busybox", args: "telnet 127.0.0.1 PORT"},
		{name: "socat", program: "socat", args: "-b 262144 STDIO TCP:127.0.0.1:PORT,nodelay"},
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
