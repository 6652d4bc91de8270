package commands

// commandExamples holds a line that shows each command that takes arguments. The help prints it.
var commandExamples = map[string]string{
	"open":     "open ann@ts1 2003",
	"exit":     "exit 3 the device said no",
	"display":  "display location log",
	"set":      "set location Room 214, x7669",
	"unset":    "unset ttyloc",
	"revert":   "revert location",
	"toggle":   "toggle crlf",
	"send":     "send brk",
	"mode":     "mode character",
	"environ":  "environ export LANG",
	"slc":      "slc check",
	"serial":   "serial speed 115200",
	"pipe":     "pipe sx firmware.bin",
	"upload":   "upload firmware.bin",
	"download": "download ~/Downloads",
	"write":    `write \x19`,
	"writeln":  "writeln show clock",
	"expect":   `expect "login: "`,
	"run":      "run -o core1.cfg show running-config",
	"reboot":   "reboot sysupgrade /tmp/fw",
	"put":      "put firmware.bin /tmp",
	"get":      "get /tmp/result result",
	"on":       "on \"[confirm]\" write y\non -i 5m send nop\non -k ^P ! pdu cycle 3",
	"off":      "off 2",
	"sleep":    "sleep 500ms",
	"grant":    "grant 2",
	"revoke":   "revoke 2",
	"kick":     "kick 2",
	"!":        "! ls",
	"?":        "? location",
	"help":     "help location",
}

// settingExamples holds a value for each setting that takes one and has no list of choices.
var settingExamples = map[string]string{
	"location": "Room 214, x7669", "ttyloc-host": "192.0.2.7", "ttyloc-line": "3", "display": "far:0",
	"places": "~/places", "x-relay": "on", "x-relay-from": "192.0.2.10",

	"host": "192.0.2.10", "port": "2003", "user": "ann", "bind": "192.0.2.7", "keepalive": "60s",
	"link-timeout": "30s", "proxy": "socks5://jump:1080", "proxy-command": "ssh -W %h:%p jump", "unix": "vm.sock",

	"tls-ca": "ca.pem", "tls-name": "pdu1.example.org", "tls-cert": "me.pem", "tls-key": "me.key",
	"tls-pin": "sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef",

	"connect-timeout": "5s", "timeout": "10m", "idle-timeout": "2m", "linger": "5s", "expect-timeout": "30s",
	"on-connect": "~/login.gts", "password-command": "pass show core1", "prompt": "^ok $", "pager": "<next>",
	"fail-on": "^ERROR", "fail-also": "^Denied", "allow": "^Building", "answer": "[confirm]=y", "wake": `\r`,

	"escape": "^X", "rlogin": "~", "break-key": "^B", "char-delay": "5ms", "line-delay": "100ms", "encoding": "cp437",
	"term": "vt100",

	"share": "2323", "share-code": "orange-door",
	"log": "~/logs/%h-%Y%m%d.log", "record": "%h.cast", "tracefile": "trace.txt",
}
