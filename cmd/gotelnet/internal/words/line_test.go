package words

import (
	"slices"
	"testing"
)

func TestQuoting(t *testing.T) {
	for text, want := range map[string][]string{
		` a  "b c"	'd "e' `: {"a", "b c", `d "e`},
		`Bob's a\ b ""`:     {"Bob's", "a b", ""},
		`"a\"b" “c d”`:      {`a"b`, "c d"},
		`^\`:                {`^\`},
		`C:\logs\x '^\'`:    {`C:\logs\x`, `^\`},
		`"a\\"`:             {`a\`},
	} {
		if line := Split(text); !slices.Equal(line.Texts(), want) || line.Err != nil {
			t.Errorf("%s: got %q, %v", text, line.Texts(), line.Err)
		}
	}
}

func TestAVariableNeverBecomesSyntax(t *testing.T) {
	const value = `" x ${B} \n`
	t.Setenv("A", value)
	line, err := Split(`open "${A}" ${A}`).WithVariables()
	if want := []string{"open", value, value}; !slices.Equal(line.Texts(), want) || err != nil {
		t.Errorf("got %q, %v", line.Texts(), err)
	}
}
