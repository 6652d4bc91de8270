package worker

import (
	"fmt"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// None of this code is run.
func TestWhichCodeCallsAReboot(t *testing.T) {
	for want, all := range map[bool][]string{
		true: {
			"reboot", "sudo -n /sbin/reboot -f", "shutdown -r now",
			"sync; systemctl -i reboot", "flash && busybox reboot",
			"trap '' HUP; (sleep 1; reboot) &", "A=b doas shutdown --no-wall -r +0 'for work'", "false || reboot",
			"if true; then reboot; fi", "sudo -S -p '' reboot", "shutdown -rF now",
			"f() { reboot; }", `\reboot`, `"$D/reboot"`,
			`sudo -u "$U" -- env A=b nice -n 5 reboot`, "sudo --login reboot",
			"sudo --user root reboot", "sudo -k reboot",
			"shutdown now -r", "shutdown -t 5 -r now", `shutdown -r "$when"`,
			"systemctl --message x reboot", "timeout 5 reboot",
			"systemctl start reboot.target", "telinit 6", "kexec -e", "halt --reboot", "time reboot", "reboot -d 5",
		},
		false: {
			"echo reboot", "last reboot", "reboot --help", "shutdown -h now", "shutdown -r -k now", "shutdown -rk now",
			"systemctl status reboot.target", "reboot-notifier",
			"command -v reboot", "sudo -l reboot", "sudo -nl reboot",
			"sudo -u reboot id", "shutdown -r +10", "shutdown -r 23:00",
			"shutdown -r", "shutdown -c", "shutdown -r -h now",
			"reboot -fw", "reboot --wtmp", "systemctl --dry-run reboot",
			"systemctl reboot --when=+5min", "systemctl -H far reboot",
			"doas -C conf reboot", "busybox --help reboot", "kexec -l vmlinuz", "init 3", "cat <<E\nreboot\nE", "sudo",
		},
	} {
		for _, code := range all {
			announced, found := Announced(code)
			rig.Equal(t, code, found, want)
			rig.Equal(t, code+" is changed", announced != code, want)
		}
	}
}

func TestOnlyTheCurrentCommandsWordCountsUntilItIsTakenBack(t *testing.T) {
	w := loaded()
	w.Begin(Command("code", Empty))
	for _, c := range []struct {
		word    string
		reached bool
	}{{"7 0 +", false}, {"1 0 +", true}, {"1 2 +", true}, {"1 2 -", true}, {"1 0 -", false}, {"1 x +", false}} {
		got := w.Read([]byte(w.mark + "!" + c.word + "\r\n"))
		rig.Equal(t, c.word, fmt.Sprint(w.RebootReached(), got.Noise), fmt.Sprint(c.reached, []string{}))
	}
}

func FuzzAnnouncedCodeStillParses(f *testing.F) {
	for _, code := range []string{
		">log A=b reboot <<E 2>&1 | cat\n$(reboot)\nE", "! reboot # why",
		"a && (reboot) &", "x=`reboot`", "echo $(reboot)",
		"case a in a)reboot;;esac", "time reboot <<E\nE", "reboot \\\n -f",
	} {
		f.Add(code)
	}
	f.Fuzz(func(t *testing.T, code string) {
		if announced, found := Announced(code); found {
			rig.Check(t, parse(announced))
		}
	})
}
