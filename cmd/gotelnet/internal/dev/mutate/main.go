// Mutate measures whether the tests can fail. It draws conditions at random, switches them off one at
// a time, and runs the tests. The files are not touched: the go command gets each change as an overlay.
//
// Run it through .ci/mutate. Gremlins and go-mutesting cannot draw a seeded sample, and a whole run of
// either would take many hours, because most conditions are tested through the command.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const endToEnd = "./cmd/gotelnet/internal/e2e"

var (
	seed = flag.Uint64("seed", 1, "the seed of the sample")
	size = flag.Int("n", 40, "how many conditions to draw; 0 only lists them all")
	only = flag.String("only", "", "draw only conditions whose line in that list matches this regular expression")
	run  = flag.String("run", "", "run only the end-to-end tests that match this")
)

func main() {
	flag.Parse()
	all, err := conditions(flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	if *size == 0 {
		for _, c := range all {
			fmt.Println(c)
		}
		return
	}
	rand.New(rand.NewPCG(*seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	sample, caught := all[:min(*size, len(all))], 0
	for _, c := range sample {
		test, err := firstFailure(c)
		switch {
		case err != nil:
			log.Fatalf("%v: %v", c, err)
		case test == "":
			fmt.Printf("SURVIVED %v\n", c)
		default:
			fmt.Printf("caught   %v, by %s\n", c, test)
			caught++
		}
	}
	fmt.Printf("%d of %d caught, drawn from %d conditions with seed %d\n", caught, len(sample), len(all), *seed)
}

// conditions returns those of the packages' files that are built on this system.
func conditions(packages []string) (all []condition, err error) {
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return nil, err
	}
	const eachFile = `{{range .GoFiles}}{{slice $.ImportPath (len "gotelnet/")}}/{{.}} {{end}}`
	files, err := exec.Command("go", append([]string{"list", "-f", eachFile}, packages...)...).Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	for file := range strings.FieldsSeq(string(files)) {
		found, err := conditionsIn(file)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return slices.DeleteFunc(all, func(c condition) bool { return !wanted.MatchString(c.String()) }), nil
}

// firstFailure returns the name of a test that fails with c switched off, or "". The package's own
// tests go first, because they are quick. The other packages go last, because they must all be linked.
func firstFailure(c condition) (test string, err error) {
	dir, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	overlay, err := writeOverlay(dir, c)
	if err != nil {
		return "", err
	}
	others, err := exec.Command("go", "list", "./client/...", "./cmd/gotelnet/internal/...").Output()
	if err != nil {
		return "", fmt.Errorf("go list: %w", err)
	}
	for _, args := range [][]string{
		{"./" + filepath.Dir(c.file), "-timeout=1m"},
		{endToEnd, "-timeout=5m", "-run=" + *run},
		append(strings.Fields(string(others)), "-timeout=1m"),
	} {
		cmd := exec.Command("go", append([]string{"test", "-overlay=" + overlay, "-vet=off", "-short", "-failfast"}, args...)...)
		cmd.Env = append(os.Environ(), "GOTELNET_TEST_TIMEOUT=15s")
		out, err := cmd.CombinedOutput()
		if err != nil {
			return failedTest(string(out))
		}
	}
	return "", nil
}

func writeOverlay(dir string, c condition) (path string, err error) {
	source, err := c.mutate()
	if err != nil {
		return "", err
	}
	mutant, path := filepath.Join(dir, "mutant.go"), filepath.Join(dir, "overlay.json")
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {c.file: mutant}})
	return path, errors.Join(err, os.WriteFile(mutant, source, 0o600), os.WriteFile(path, overlay, 0o600))
}

func failedTest(output string) (string, error) {
	if strings.Contains(output, " failed]") {
		return "", fmt.Errorf("the tests did not build: %s", output)
	}
	if found := regexp.MustCompile(`(?m)^--- FAIL: (\w+)`).FindStringSubmatch(output); found != nil {
		return found[1], nil
	}
	return "a crash or a hang", nil
}
