package device

import (
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
)

// listOnce runs a command on a device that sends these reads, each after a pause, and then answers each
// empty line. With echoesAtOnce, a terminal echoes Enter without waiting for the device.
func listOnce(t *testing.T, command string, reads []string, pause time.Duration, echoesAtOnce bool) (printed, warned string) {
	synctest.Test(t, func(t *testing.T) {
		serve := func(keys io.Reader, screen io.Writer) {
			say := func(text string) { _, _ = io.WriteString(screen, strings.ReplaceAll(text, "\n", "\r\n")) }
			lines, lineEnd := make(chan string, 100), "\n"
			if echoesAtOnce {
				lineEnd = ""
			}
			go func() {
				defer close(lines)
				for line := range keys.(*console).keys {
					if echoesAtOnce {
						say(strings.ReplaceAll(string(line), "\r", "\n"))
					}
					lines <- strings.TrimSpace(string(line))
				}
			}()
			say("r1#")
			for line := range lines {
				if !echoesAtOnce {
					say(line + lineEnd)
				}
				if line != "" {
					for _, read := range reads {
						say(read)
						time.Sleep(pause)
					}
				}
				say("r1#")
			}
		}
		var err error
		printed, err = visit(t, Options{Warn: func(line string) { warned += line + "\n" }}, serve, command)
		rig.Check(t, err)
	})
	return printed, warned
}

func TestAListingThatPausesAtTheTextOfThePromptIsWhole(t *testing.T) {
	long := strings.Repeat("interface 1\n shutdown\n", 30)
	for _, pause := range []time.Duration{50 * time.Millisecond, 500 * time.Millisecond, 5 * time.Second} {
		for command, reads := range map[string][]string{
			"show running-config": {"hostname r1\nbanner motd ^C\nr1#", "\n^C\nend\n"},
			"show startup-config": {long + "r1#", " is the prompt\n" + long + "r1#", "\n^C\n"},
			"show version":        {long + "r1#", "\n" + long},
		} {
			printed, _ := listOnce(t, command, reads, pause, false)
			rig.Equal(t, command+" with pauses of "+pause.String(), printed, strings.Join(reads, ""))
		}
	}
}

func TestATerminalsEchoOfTheProbeIsNoOutput(t *testing.T) {
	reads := []string{"hostname r1\nbanner motd ^C\nr1#", "\n^C\nend\n"}
	printed, _ := listOnce(t, "cat r1.conf", reads, 500*time.Millisecond, true)
	rig.Equal(t, "the output", printed, strings.Join(reads, ""))
}

func TestMessagesAnywhereInABackupGoToStderr(t *testing.T) {
	const config = "hostname r1\n!\ninterface Gi0/1\n ip address 10.0.0.1 255.0.0.0\n mtu 1500\nend\n"
	for _, message := range []string{
		"%LINK-3-UPDOWN: Interface Gi0/1, changed state to up",
		"*Mar  1 00:04:11.123: %LINK-3-UPDOWN: Interface Gi0/1, changed state to up",
		"000123: Jan 30 14:11:11 UTC: %SYS-5-CONFIG_I: Configured from console",
		"[  812.440211] usb 1-1: new device",
	} {
		for at := range len(config) {
			before, after := config[:at], config[at:]
			for _, reads := range [][]string{
				{before + message + "\n" + after},
				{before, message + "\n", after},
				{before, "\n" + message + "\n", after},
			} {
				printed, warned := listOnce(t, "show running-config", reads, 2*time.Millisecond, false)
				rig.Equal(t, strings.Join(reads, "|"), printed, config)
				rig.Equal(t, "stderr", warned, "console: "+message+"\n")
			}
		}
	}
}

func TestTextThatOnlyHoldsATagStaysInTheOutput(t *testing.T) {
	const message = "*Mar  1 00:04:11: %LINK-3-UPDOWN: Gi0/1 is up\n"
	for command, output := range map[string]string{
		"show logging": message,
		"dmesg":        "[    1.000000] eth0: up\n",
		"cat saved":    message,
		"sort k.txt":   message,
		"show run": "ip prefix-list A description see %LINK-3-UPDOWN: flaps\nip prefix-list A seq 5 permit any\n" +
			" neighbor a description [ 12.345678] uplink\n neighbor a shutdown\n" +
			"snmp-server location rack [ 12.345678] x\nbanner motd ^C\n%SEC-1-NOTICE: keep out\n^C\n" +
			"frob on %A-5-B: c\nfrob off\n frob since 12:00:00 %A-5-B: c\n!\nfrob on %A-5-B: c\n",
		"show running-config": " event syslog pattern \"%LINK-3-UPDOWN: Interface\"\n description see %LINK-3-UPDOWN: flaps\n" +
			"logging discriminator A msg-body drops %SYS-5-CONFIG_I\n action 1 syslog msg \"at 12:00:00 %A-5-B: c\"\n" +
			"! Last change at 12:00:00 UTC\n12:00:00 noon\n set x=%A-5-B:\n",
	} {
		printed, warned := listOnce(t, command, []string{output}, 0, false)
		rig.Equal(t, command, printed+warned, output)
	}
}

func TestTheTimeInAPromptsFirstLineIsNoOutput(t *testing.T) {
	check(t, map[string]exchange{"bash": {
		script: "12:00:00 ~\n$ « \r» \n12:00:01 ~\n$ " + typed("id") + "ann\n12:00:02 ~\n$ " +
			typed("date") + "12:00:03 UTC\n12:00:03 ~\n$ ",
		commands: "id|date", printed: "ann\n12:00:03 UTC\n",
	}, "on one line": {
		script: "12:00:00 $ « \r» \n12:00:01 $ " + typed("id") + "ann\n12:00:01 $ ", commands: "id", printed: "ann\n",
	}})
}

func TestWhatCannotBeABackup(t *testing.T) {
	for output, want := range map[string]bool{
		"": true, "\n \n": true, "% The system is busy, please try again later\n": true,
		"Building configuration...\n\n": true, "Building configuration...\n% Configuration is locked\n": true,
		"Info: The system is saving.\n": true, "Please wait\n": true, "cat: f: No such file or directory\n": true,
		"hostname r1\n": false, "12:00:00 UTC\n": false, "% a\nhostname r1\n": false, "Errors: 0\n": false,
		"!\nend\n": false, strings.Repeat("% comment\n", 5): false, "% allowed\n": false,
	} {
		rig.Equal(t, output, text.IsOnlyNotice([]byte(output), regexp.MustCompile("allowed")), want)
	}
}
