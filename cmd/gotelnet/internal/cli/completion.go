package cli

import (
	_ "embed" // for the scripts
	"fmt"
	"path/filepath"
	"strings"
)

// Bookmarks is the value of --completion with which the scripts ask for the
// hosts named in config files.
const Bookmarks = "bookmarks"

const listBookmarks = "PROGRAM --completion " + Bookmarks + " 2>/dev/null"

// The words in capitals in these scripts are filled in.
var (
	//go:embed completion.bash.txt
	bashScript string
	//go:embed completion.zsh.txt
	zshScript string
)

// Completion returns the completion script for a shell that Parse has accepted. It serves the name telnet too,
// if that is this program. path is how this program was called.
func Completion(shell, path string) string {
	program := "gotelnet"
	if filepath.Base(path) == "telnet" {
		program = "telnet"
	}
	script := map[string]func([]Flag) string{"bash": bash, "zsh": zsh, "fish": fish}[shell](ListedFlags())
	return strings.ReplaceAll(script, "PROGRAM", program)
}

func (f Flag) choices() string {
	if f.Choices == nil {
		return ""
	}
	return strings.Join(f.Choices(), " ")
}

func (f Flag) spellings() []string {
	if f.Short == "" {
		return []string{"--" + f.Name}
	}
	return []string{"--" + f.Name, "-" + f.Short}
}

// bash never passes bookmarks to compgen -W, which would run any $(...) in them.
func bash(flags []Flag) string {
	var cases, names strings.Builder
	for _, f := range flags {
		names.WriteString(" --" + f.Name)
		reply := fmt.Sprintf(`COMPREPLY=($(compgen -W '%s' -- "$cur"))`, f.choices())
		if f.File {
			reply = "compopt -o default 2>/dev/null"
		}
		if f.Arg != "" {
			fmt.Fprintf(&cases, "\t%s) %s; return ;;\n", strings.Join(f.spellings(), "|"), reply)
		}
	}
	return strings.NewReplacer("CASES", cases.String(), "FLAGS", strings.TrimSpace(names.String()), "BOOKMARKS", listBookmarks).Replace(bashScript)
}

func zsh(flags []Flag) string {
	escape := strings.NewReplacer(`'`, `'\''`, `[`, `\[`, `]`, `\]`, `:`, `\:`)
	var specs strings.Builder
	for _, f := range flags {
		for i, spelling := range f.spellings() {
			value := ""
			if f.Arg != "" {
				action := " "
				if f.File {
					action = "_files"
				} else if f.Choices != nil {
					action = "(" + f.choices() + ")"
				}
				spelling, value = spelling+"=+"[i:i+1], ":"+escape.Replace(f.Arg)+":"+action
			}
			fmt.Fprintf(&specs, "\t\t'%s[%s]%s' \\\n", spelling, escape.Replace(f.Help), value)
		}
	}
	return strings.NewReplacer("FLAGS", specs.String(), "BOOKMARKS", listBookmarks).Replace(zshScript)
}

func fish(flags []Flag) string {
	const user = `(commandline -ct | string replace -r "[^@]*\$" "")`
	script := "complete -c gotelnet -f -a '" + user + "(" + listBookmarks + "; __fish_print_hostnames)'\n"
	for _, f := range flags {
		script += "complete -c gotelnet -l " + f.Name
		if f.Short != "" {
			script += " -s '" + f.Short + "'"
		}
		if f.File {
			script += " -r -F"
		} else if f.Arg != "" {
			script += " -x -a '" + f.choices() + "'"
		}
		script += " -d '" + strings.ReplaceAll(f.Help, `'`, `\'`) + "'\n"
	}
	return script + fishForTelnet
}

// fish's alias makes a function, whose text then names gotelnet.
const fishForTelnet = `if functions -q telnet; and functions telnet | string match -q '*gotelnet*'
	or test (realpath -- (command -s telnet) /)[1] = (realpath -- (command -s PROGRAM) /dev)[1]
	complete -c telnet -e
	complete -c telnet -w gotelnet
end
`
