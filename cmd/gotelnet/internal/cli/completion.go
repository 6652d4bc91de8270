package cli

import (
	"fmt"
	"strings"
)

// Bookmarks is the value of --completion with which the scripts ask for the hosts named in config files.
const Bookmarks = "bookmarks"

const listBookmarks = "gotelnet --completion " + Bookmarks + " 2>/dev/null"

// Completion returns the completion script for a shell that Parse has accepted.
func Completion(shell string) string {
	return map[string]func([]Flag) string{"bash": bash, "zsh": zsh, "fish": fish}[shell](ListedFlags())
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
	return `_gotelnet() {
	local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} host
	if [[ $cur == = ]]; then cur=; elif [[ $prev == = ]]; then prev=${COMP_WORDS[COMP_CWORD-2]}; fi
	COMPREPLY=()
	case $prev in
` + cases.String() + `	esac
	if [[ $cur == -* ]]; then
		COMPREPLY=($(compgen -W '` + strings.TrimSpace(names.String()) + `' -- "$cur"))
		return
	fi
	while read -r host; do
		[[ $host == "$cur"* ]] && COMPREPLY+=("$host")
	done < <(` + listBookmarks + `; compgen -A hostname)
	return 0
}
complete -F _gotelnet gotelnet
`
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
	return `#compdef gotelnet
_gotelnet_hosts() {
	compadd -- ${(f)"$(` + listBookmarks + `)"}
	_hosts
}
_gotelnet() {
	_arguments -s -S \
` + specs.String() + `		'1:host:_gotelnet_hosts' '2:port:_ports'
}
if [[ $funcstack[1] == _gotelnet ]]; then _gotelnet "$@"; else compdef _gotelnet gotelnet; fi
`
}

func fish(flags []Flag) string {
	script := "complete -c gotelnet -f -a '(" + listBookmarks + "; __fish_print_hostnames)'\n"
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
	return script
}
