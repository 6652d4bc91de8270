package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/cmd/gotelnet/internal/words"
)

// Flag is one long flag.
type Flag struct {
	Name, Short, Arg, Help, Group string
	File                          bool
	Choices                       func() []string

	// listed flags appear in the help. The rest are other spellings, and the
	// forms that only restate a default, for overriding a config file.
	listed bool
	bare   string
	// setting is nil for a flag that is no setting.
	setting *settings.Setting
	apply   func(*Invocation, string) error
}

// Synopsis returns the flag as the help shows it, such as "-e, --escape CHAR".
func (f Flag) Synopsis() string {
	text := strings.TrimSpace("--" + f.Name + " " + f.Arg)
	if f.Short != "" {
		return "-" + f.Short + ", " + text
	}
	return text
}

// allFlags returns every flag, in the order of the help.
func allFlags() []Flag {
	const room = 192
	return append(appendSettingFlags(append(make([]Flag, 0, room), actionFlags()...)), securityFlags()...)
}

// ListedFlags returns the flags that the help, the manual and completion show.
func ListedFlags() []Flag {
	return slices.DeleteFunc(allFlags(), func(f Flag) bool { return !f.listed })
}

var shells = []string{"bash", "zsh", "fish"}

func copyFlag(name, arg, help string, run func(text string) Run) Flag {
	return Flag{Name: name, Arg: arg, Help: help, apply: func(i *Invocation, text string) error {
		if len(text) < len("a=b") || !strings.Contains(text[1:len(text)-1], "=") {
			return errors.New("want " + arg)
		}
		i.Run = append(i.Run, run(text))
		i.Assignments = append(i.Assignments, Assignment{settings.Shell.Setting, "on"})
		return nil
	}}
}

func actionFlags() []Flag {
	flags := []Flag{
		switchFlag("demo", "", "connect to a built-in server that asks where you are",
			func(i *Invocation) *bool { return &i.Demo }),
		switchFlag("show-location", "", "print the location that would be sent, and exit",
			func(i *Invocation) *bool { return &i.ShowLocation }),
		switchFlag("check", "", "test whether the port is open, and exit 0 or 1",
			func(i *Invocation) *bool { return &i.Check }),
		{
			Name: "run", Arg: "COMMAND", Help: "log in, print the command's output; may be repeated",
			apply: func(i *Invocation, text string) error {
				i.Run = append(i.Run, Run{Command: text})
				if strings.TrimSpace(text) == "" {
					return errors.New("the command is empty")
				}
				return nil
			},
		},
		{
			Name: "run-file", Arg: "FILE", File: true, Help: "run each line of a file in that way; - is stdin",
			apply: func(i *Invocation, path string) error {
				i.Run = append(i.Run, Run{File: path})
				if path == "" {
					return errors.New("the file name is empty")
				}
				return nil
			},
		},
		{
			Name: "reboot", Arg: "COMMAND", Help: "run a command that reboots; implies --shell",
			apply: func(i *Invocation, text string) error {
				i.Run = append(i.Run, Run{Reboot: text})
				i.Assignments = append(i.Assignments, Assignment{settings.Shell.Setting, "on"})
				if strings.TrimSpace(text) == "" {
					return errors.New("the command is empty")
				}
				return nil
			},
		},
		copyFlag("put", "LOCAL=REMOTE", "copy a file to a shell at the far end; implies --shell",
			func(text string) Run { return Run{Put: text} }),
		copyFlag("get", "REMOTE=LOCAL", "copy a file from such a shell",
			func(text string) Run { return Run{Get: text} }),
		fileFlag("output", "put the commands' output in a file, only if all succeed",
			func(i *Invocation) *string { return &i.Output }),
		fileFlag("script", "run a file of commands, with expect and write",
			func(i *Invocation) *string { return &i.Script }),
		fileFlag("config", "read this in place of ~/.config/gotelnet/config",
			func(i *Invocation) *string { return &i.Config }),
		{
			Name: "completion", Arg: strings.Join(shells, "|"), Help: "print a completion script for a shell",
			Choices: func() []string { return shells },
			apply: func(i *Invocation, shell string) error {
				i.Completion = shell
				if shell != Bookmarks && !slices.Contains(shells, shell) {
					return fmt.Errorf("%q is not %s", shell, words.Or(shells))
				}
				return nil
			},
		},
		{
			Name: "help", Short: "?", Help: "print this help; =all lists every flag", bare: "on",
			apply: func(i *Invocation, text string) (err error) {
				if i.Help, i.AllHelp = true, text == "all"; !i.AllHelp {
					i.Help, err = settings.ParseSwitch(text)
				}
				return err
			},
		},
		switchFlag("usage", "", "print only the start of this help", func(i *Invocation) *bool { return &i.Usage }),
		switchFlag("version", "V", "print the version", func(i *Invocation) *bool { return &i.Version }),
	}
	for i := range flags {
		flags[i].Group, flags[i].listed = actionGroup, true
	}
	return append(flags, switchFlag("h", "h", "", func(i *Invocation) *bool { return &i.Help }))
}

func switchFlag(name, short, help string, field func(*Invocation) *bool) Flag {
	return Flag{Name: name, Short: short, Help: help, bare: "on", apply: func(i *Invocation, text string) (err error) {
		*field(i), err = settings.ParseSwitch(text)
		return err
	}}
}

func fileFlag(name, help string, field func(*Invocation) *string) Flag {
	return Flag{Name: name, Arg: "FILE", Help: help, File: true, apply: func(i *Invocation, path string) error {
		*field(i) = path
		if path == "" {
			return errors.New("the file name is empty")
		}
		return nil
	}}
}

// securityFlags are classic telnet's flags for features that gotelnet lacks. -x fails, because
// its user does not want clear text.
func securityFlags() []Flag {
	const group = "Not offered"
	refuse := func(why string) func(*Invocation, string) error {
		return func(*Invocation, string) error { return errors.New(why) }
	}
	return []Flag{
		{
			Name: "encrypt", Short: "x", Help: "fails: there is no Telnet ENCRYPT; see --tls",
			Group: group, listed: true, bare: "on",
			apply: refuse("Telnet ENCRYPT is not offered, so nothing was sent; use --tls, or ssh"),
		},
		{
			Name: "realm", Short: "k", Arg: "REALM", Help: "fails: there is no Kerberos", Group: group, listed: true,
			apply: refuse("Kerberos authentication is not offered; use --tls with --tls-cert, or ssh"),
		},
		{
			Name: "disable-auth", Short: "X", Arg: "TYPE", Help: "has no effect: authentication is never used",
			Group: group, listed: true,
			apply: func(*Invocation, string) error { return nil },
		},
	}
}

func appendSettingFlags(flags []Flag) []Flag {
	for _, s := range settings.All() {
		for _, name := range s.Names() {
			if !s.NoFlag {
				flags = append(flags, settingFlag(name.Text, name.Entry))
			}
		}
	}
	return flags
}

func settingFlag(name string, s settings.Ref) Flag {
	f := Flag{Name: name, Help: s.Help, Group: s.Group.String(), bare: s.Bare, setting: s.Setting}
	f.apply = func(i *Invocation, given string) error {
		text, err := s.Text(given)
		for _, earlier := range slices.Backward(i.Assignments) {
			if s.Join != nil && earlier.Setting == s.Setting && earlier.Text != "" && text != "" {
				text = s.Join(earlier.Text, text)
				break
			}
		}
		i.Assignments = append(i.Assignments, Assignment{s.Setting, text})
		return err
	}
	// Where inetutils has its own long name, that is the one to show.
	shown := s.Alias == "" || name == s.Alias || name == "no-"+s.Alias
	switch {
	case s.Negated:
		f.bare, f.Short, f.Help = "on", s.NoShort, "do not "+s.Help
		if s.Type != settings.Switch {
			f.Help = "have no " + s.Name + " character"
		}
		f.listed = s.NoShort != "" || s.Initial() == "on"
	case s.Type == settings.Switch:
		f.bare, f.Short, f.listed = "on", s.Short, s.Initial() == "off"
	case s.Bare != "":
		f.Short, f.listed = s.Short, true
	default:
		f.Short, f.listed, f.Arg, f.File, f.Choices = s.Short, true, s.Arg, s.Type == settings.File, s.Choices
		if !slices.Contains([]string{"", "off", "auto", "0"}, s.Default) {
			f.Help += " (default: " + s.Default + ")"
		}
	}
	if !shown {
		f.Short, f.listed = "", false
	}
	return f
}
