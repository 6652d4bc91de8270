package device

import (
	"regexp"
	"strings"
	"sync"

	"gotelnet/cmd/gotelnet/internal/expect"
)

// What devices say. Each pattern is compiled when it is first needed.

func anyOf(alternatives ...string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)` + strings.Join(alternatives, `|`))
	})
}

// atStart is anyOf for the start of a line, less blanks. It is fast enough for each line of output.
func atStart(alternatives ...string) func() expect.Pattern {
	return sync.OnceValue(func() expect.Pattern {
		pattern, _ := expect.Regexp(`(?i)^\s*(?:` + strings.Join(alternatives, `|`) + `)`) // the tests use each
		return pattern
	})
}

const (
	dLinkPager      = `.*SPACE n Next Page.*Next Entry`
	controllerPager = `--More(--)? or \(q\)uit`
)

var (
	pagers = atStart(
		`<?-{2,4} ?\(?more\b`, // Cisco, Juniper, Huawei, H3C, HP, Aruba, Fortinet, Zyxel, more(1)
		`More: <space>`,
		`-- \[Q quit\|.*down.*\]`,                                                           // MikroTik
		`Press (any key|enter) to continue`, `Would you like to display the next .*\(y/n\)`, // Cisco's wireless controllers
		dLinkPager,
	)
	// pagersAbove are those that wait with the cursor on another line.
	pagersAbove = atStart(dLinkPager, controllerPager)

	failures = atStart(
		`% ?(Invalid |Incomplete command|Ambiguous |Unknown command|Unrecognized |Command (incomplete|authorization failed|rejected)|`+
			`Authorization (failed|denied)|Too many parameters|Wrong parameter|Permission denied|Bad |Error\b)`,
		`Command authorization failed`, `ERROR: % `,
		`Error: ?(Unrecognized|Incomplete|Wrong parameter|Too many|Ambiguous|You do not have permission)`, // Huawei
		`(Invalid|Incomplete|Ambiguous) input:`,                                                           // HP
		`syntax error[.,]`, `syntax error \(line `, `unknown command\.`,                                   // Juniper, MikroTik
		`bad command name `, `expected end of command `,
		`Command fail\. Return code`, `command parse error `, `Unknown action \d`, // Fortinet
		`Incorrect (usage|input)[.!]`, `Next possible completions:`, // Cisco's wireless controllers, D-Link
		`Unknown command '`, `invalid command name "`, `-?[\w/]*sh: .*not found\b`, // U-Boot, OpenOCD, shells
	)
	caret = atStart(`\^\s*$`)

	asksName     = anyOf(`\b(user ?(name)?|login( name| as)?|account) ?:\s*$`, `\busername> ?$`)
	lastLogin    = anyOf(`\blast\b`)
	asksPassword = anyOf(`\bpass(word|code)( for \S+)? ?[:>]\s*$`)
	asksKey      = anyOf(`\b(press|hit|strike) (any key|a key|[<\["']?(enter|return))`)
	refusals     = atStart(`\W*(error: ?)?(login (incorrect|invalid|failed)|(local )?authentication fail(ed|ure\W*$)|(access|permission) denied|` +
		`bad (password|secret)|(incorrect|invalid|wrong) (password|login|user)|no password set|error in authentication|password required, but)`)

	enables = anyOf(`^(en(a|ab|abl|able)?|super)( \d+)?$`)
	looks   = anyOf(`^\s*(sh(ow?)?|dis(play)?|get|more|cat|echo|printf)\b`)
	leaves  = anyOf(`^(exit|quit|logout|logoff)$`)
)

// pagerKey returns what turns the page, and whether Enter does.
func pagerKey(pager string) (key string, enter bool) {
	switch pager = strings.ToLower(pager); {
	case strings.Contains(pager, "(y/n)"):
		return "y", false
	case strings.Contains(pager, "space"):
	case strings.Contains(pager, "enter"), strings.Contains(pager, "return"):
		return "", true
	}
	return " ", false
}
