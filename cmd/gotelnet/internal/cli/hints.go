package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/pflag"
)

// otherProgramsFlags says what to use in place of a flag that nc, ssh or curl has.
var otherProgramsFlags = map[string]string{
	"z":           "To test a port, use --check.",
	"w":           "For a time limit, use --connect-timeout or --timeout.",
	"p":           "The port goes after the host, as in 'gotelnet HOST 2323'.",
	"v":           "To watch the negotiation, use --options.",
	"u":           "Telnet has no UDP. For a user name, use -l.",
	"J":           "For a jump host, use --proxy-command 'ssh -W %h:%p HOST'.",
	"no-location": "To send no location at all, use --private. To withhold only the text, use --no-send-location.",
	"password":    "A password on the command line is visible to all; set $GOTELNET_PASSWORD, or use --password-command.",
}

// strayValue finds a word that was meant as the value of the flag before it.
func strayValue(args []string, flags []Flag) error {
	for i := 1; i < len(args); i++ {
		for _, f := range flags {
			named := args[i-1] == "--"+f.Name || args[i-1] == "-"+f.Short
			if !named || f.bare == "" || strings.HasPrefix(args[i], "-") {
				continue
			}
			hint := f.valueHint(args[i])
			if f.apply(new(Invocation), args[i]) == nil {
				hint = fmt.Sprintf("Write --%s=%s.", f.Name, args[i])
			}
			if hint != "" {
				return report.Errorf(report.Usage, "%q is not taken for the value of --%s", args[i], f.Name).
					WithHint(hint)
			}
		}
	}
	return nil
}

// valueHint names the flag that takes a value which was given to a switch, or is "".
func (f Flag) valueHint(value string) string {
	if f.setting == nil || f.setting.Values == nil {
		return ""
	}
	return fmt.Sprintf("--%s is a switch. To give a value, use --%s.", f.Name, f.setting.MeantFor(value).Name)
}

// oneDash finds a long flag that was written with one dash. Read as letters, -location=Lab would
// log in as ocation=Lab.
func oneDash(arg string, flags []Flag) error {
	const shortestFlag, shortestWithTypo = 3, 7
	name, _, _ := strings.Cut(strings.TrimPrefix(arg, "-"), "=")
	if len(name) < shortestFlag || name[0] == '-' {
		return nil
	}
	distance := func(f Flag) int { return levenshtein.ComputeDistance(name, f.Name) }
	nearest := slices.MinFunc(flags, func(a, b Flag) int { return distance(a) - distance(b) })
	if name == nearest.Name || len(name) >= shortestWithTypo && distance(nearest) == 1 {
		return report.Errorf(report.Usage, "-%s needs two dashes: --%s", name, nearest.Name)
	}
	return nil
}

func usageError(err error, flags []Flag) error {
	hint := "Try 'gotelnet --help'."
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) {
		return report.Errorf(report.Usage, "%v", err).WithHint(hint)
	}
	name := strings.NewReplacer("passwd", "password", "port", "p").Replace(unknown.GetSpecifiedName())
	if advice, found := otherProgramsFlags[name]; found {
		hint = advice + " " + hint
	} else if len(name) > 1 {
		var names []string
		for _, f := range flags {
			names = append(names, "--"+f.Name)
		}
		miss := words.Miss{Nearest: words.Suggest("--"+unknown.GetSpecifiedName(), names)}
		hint = strings.TrimSpace(miss.Hint() + " " + hint)
	}
	return report.Errorf(report.Usage, "%v", err).WithHint(hint)
}
