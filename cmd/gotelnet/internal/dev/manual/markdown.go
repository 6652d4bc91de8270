package manual

import (
	_ "embed" // for the details
	"fmt"
	"strings"

	"gotelnet/cmd/gotelnet/internal/settings"
)

func cell(text string) string { return strings.ReplaceAll(text, "|", `\|`) }

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + cell(text) + "`"
}

func markdownTable(b *strings.Builder, heading, column string, entries []entry) {
	fmt.Fprintf(b, "\n%s\n\n| %s | Meaning |\n|---|---|\n", heading, column)
	for _, e := range entries {
		fmt.Fprintf(b, "| %s | %s |\n", code(e.term), cell(e.help))
	}
}

// details are the sections of the reference that no table can give.
//
//go:embed details.md
var details string

// Reference returns docs/reference.md.
func Reference() string {
	var b strings.Builder
	b.WriteString("# Reference\n\n" +
		"<!-- Made from the tables by: go test ./cmd/gotelnet/internal/dev/manual -update -->\n\n" +
		"## Settings\n\n" +
		"Each is `set NAME VALUE` at the prompt, in a config file and in a script. Those with a flag are also\n" +
		"`--NAME VALUE`; a switch is `--NAME` or `--no-NAME`. A duration is `5`, `5s` or `500ms`. A character is\n" +
		"itself, `^X` or `off`. Settings marked † count from the next connection; the rest change a live one.\n")
	group := ""
	for _, s := range settings.All() {
		if s.Group.String() != group {
			group = s.Group.String()
			fmt.Fprintf(&b, "\n### %s\n\n| Setting | Other flags | Default | Meaning |\n|---|---|---|---|\n", group)
		}
		name := code(settingTerm(s))
		if s.NextConnection {
			name += " †"
		}
		fmt.Fprintf(&b, "| %s | %s | %s | %s |\n", name, otherFlags(s), code(settingDefault(s)), cell(s.Help))
	}
	flags := flagSections()
	markdownTable(&b, "## Other flags", "Flag", append(flags[0].entries, flags[len(flags)-1].entries...))
	b.WriteString("\n## Commands\n")
	for _, s := range commandSections() {
		markdownTable(&b, "### "+s.title, "Form", s.entries)
	}
	markdownTable(&b, "## Exit status", "Status", exitStatuses)
	markdownTable(&b, "## Environment", "Variable", environment)
	markdownTable(&b, "## Files", "File", files)
	return b.String() + "\n" + details
}

func otherFlags(s *settings.Setting) string {
	if s.NoFlag {
		return "no flag"
	}
	var all []string
	for _, f := range [][3]string{{"-", s.Short}, {"--", s.Alias}, {"-", s.NoShort, " (off)"}} {
		if f[1] != "" {
			all = append(all, code(f[0]+f[1])+f[2])
		}
	}
	return strings.Join(all, ", ")
}
