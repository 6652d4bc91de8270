package cli

import (
	"errors"
	"fmt"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/words"
	"strings"

	"github.com/spf13/pflag"
)

// otherProgramsFlags says what to use in place of a flag that nc, ssh or curl has.
var otherProgramsFlags = map[string]string{
	"z":        "To test a port, use --check.",
	"w":        "For a time limit, use --connect-timeout or --timeout.",
	"p":        "The port goes after the host, as in 'gotelnet HOST 2323'.",
	"v":        "To watch the negotiation, use --options.",
	"u":        "Telnet has no UDP. For a user name, use -l.",
	"J":        "For a jump host, use --proxy-command 'ssh -W %h:%p HOST'.",
	"password": "A password on the command line is visible to all; set $GOTELNET_PASSWORD, or use --password-command.",
}

// strayValue finds a value that was given to a flag without the = that an optional value needs.
func strayValue(args []string, flags []Flag) error {
	for i := 1; i < len(args); i++ {
		for _, f := range flags {
			named := args[i-1] == "--"+f.Name || args[i-1] == "-"+f.Short
			if named && f.bare != "" && f.apply(new(Invocation), args[i]) == nil {
				return report.Errorf(report.Usage, "%q is not taken for the value of --%s", args[i], f.Name).
					WithHint(fmt.Sprintf("Write --%s=%s.", f.Name, args[i]))
			}
		}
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
		miss := words.Miss{Nearest: words.Nearest("--"+unknown.GetSpecifiedName(), names)}
		hint = strings.TrimSpace(miss.Hint() + " " + hint)
	}
	return report.Errorf(report.Usage, "%v", err).WithHint(hint)
}
