package worker

import (
	"slices"
	"strings"
)

// option is one option of a call, without its dashes.
type option struct {
	name, value string
	long        bool
}

// is reports whether the option is among some names. As in getopt_long, a long one may be cut short.
func (o option) is(names string) bool {
	return slices.ContainsFunc(strings.Fields(names), func(name string) bool {
		if o.long {
			return len(name) > 1 && strings.HasPrefix(name, o.name)
		}
		return name == o.name
	})
}

// arguments are what follows a program's name.
type arguments struct {
	options  []option
	operands []string
}

func (a arguments) has(names string) bool {
	return slices.ContainsFunc(a.options, func(o option) bool { return o.is(names) })
}

// operand returns one operand, or "".
func (a arguments) operand(i int) string {
	if i < len(a.operands) {
		return a.operands[i]
	}
	return ""
}

// read sorts words as getopt_long does. A program that runs a command takes no option after its first operand.
// Unlike a flag package, it needs to know only the options that take a value.
func (p program) read(words []string) (a arguments) {
	next := func() (word string) {
		if len(words) > 0 {
			word, words = words[0], words[1:]
		}
		return word
	}
	for len(words) > 0 {
		switch word := next(); {
		case word == "--":
			a.operands = append(a.operands, words...)
			return a
		case strings.HasPrefix(word, "--"):
			name, value, joined := strings.Cut(word[2:], "=")
			o := option{name: name, value: value, long: true}
			// sudo's --login is whole, and no abbreviation of --login-class.
			if !joined && o.is(p.valued) && name != "login" {
				o.value = next()
			}
			a.options = append(a.options, o)
		case strings.HasPrefix(word, "-"):
			for letters := word[1:]; letters != ""; {
				o := option{name: letters[:1]}
				if letters = letters[1:]; o.is(p.valued) {
					if o.value, letters = letters, ""; o.value == "" {
						o.value = next()
					}
				}
				a.options = append(a.options, o)
			}
		case p.restarts == nil:
			a.operands = append([]string{word}, words...)
			return a
		default:
			a.operands = append(a.operands, word)
		}
	}
	return a
}
