package manual

import (
	"flag"
	"os"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the files from the tables")

func TestDocsAreInStepWithTheTables(t *testing.T) {
	for name, want := range map[string]string{"reference.md": Reference(), "gotelnet.1": ManPage()} {
		path := "../../../../../docs/" + name
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := os.ReadFile(path); string(got) != want {
			t.Errorf("docs/%s is out of date (%v); run this test with -update", name, err)
		}
	}
}
