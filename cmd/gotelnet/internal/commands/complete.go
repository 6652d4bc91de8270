package commands

import (
	"slices"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
)

// Complete returns the words that could come at the end of text, and the part
// of that word which is there already.
func Complete(text string, hosts func() []string) (candidates []string, typed string) {
	if candidates, typed, ok := completeFile(text); ok {
		return candidates, typed
	}
	fields := strings.Fields(text)
	if len(fields) > 0 && !strings.HasSuffix(text, " ") {
		fields, typed = fields[:len(fields)-1], fields[len(fields)-1]
	}
	typed = typed[strings.LastIndexByte(typed, '@')+1:] // A host may follow its user.
	return slices.DeleteFunc(slices.Clone(wordsAfter(fields, hosts)), func(word string) bool {
		return !strings.HasPrefix(word, strings.ToLower(typed)) && !strings.HasPrefix(word, typed)
	}), typed
}

// wordsAfter returns the words that may follow these on a command line.
func wordsAfter(fields []string, hosts func() []string) []string {
	if len(fields) == 0 {
		return promptCommandNames()
	}
	switch c, _ := find(fields[0]); {
	case c == nil:
	case c.Name == "?" || c.Name == "help":
		topics := promptCommandNames()
		for _, g := range settings.Groups() {
			topics = append(topics, g.Topic())
		}
		return topics
	case c.Name == "open":
		return hosts()
	case c.Name == "set" && len(fields) == 2:
		if ref, err := findSetting("", fields[1], nil); err == nil && ref.Choices != nil {
			return ref.Choices()
		}
	case len(fields) == 1 || strings.HasSuffix(c.Args, "..."):
		return c.argumentsAfter(fields[len(fields)-1])
	case len(fields) == 2:
		if a, err := c.argument(fields[1]); err == nil && strings.Contains(a.Args, "|") {
			return strings.Split(strings.Trim(strings.TrimPrefix(a.Args, "[DURATION|"), "]"), "|")
		}
	}
	return nil
}

func promptCommandNames() (names []string) {
	for _, c := range Table() {
		if !c.scripted {
			names = append(names, c.Name)
		}
	}
	return names
}

func (c *Command) argumentsAfter(previous string) (names []string) {
	for _, a := range c.Arguments {
		if a.Name == previous && a.Args == "OPTION" {
			return optionNames()
		}
		names = append(names, a.Name)
	}
	return names
}
