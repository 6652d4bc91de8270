package settings

import "strings"

// Meant returns the setting that a word stands for when it is written as a command, or nil. The word may be a
// setting's whole name, with or without its dashes, or ssh's keyword for the same thing.
func Meant(word string) *Setting {
	word, _, _ = strings.Cut(strings.ToLower(word), "=")
	switch word {
	case "hostname":
		return Host.Setting
	case "proxyjump":
		return ProxyCommand.Setting
	case "bindaddress":
		return Bind.Setting
	case "serveraliveinterval":
		return KeepAlive.Setting
	case "escapechar":
		return Escape.Setting
	}
	for _, s := range table {
		if word == s.Name || word == strings.ReplaceAll(s.Name, "-", "") {
			return s
		}
	}
	return nil
}
