package device

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/features/device/text"
	"gotelnet/cmd/gotelnet/internal/report"
)

func TestInAConfigurationModeOnlySilenceIsSuccess(t *testing.T) {
	const prompt = "r1(config-router)# "
	all := map[string]exchange{}
	replies := func(command, reply, failure string) {
		all[command+": "+reply] = exchange{
			script:   prompt + typed(command) + reply + "\n" + prompt,
			commands: command,
			printed:  reply + "\n",
			failure:  failure,
		}
	}
	for _, reply := range []string{
		"Specified prefix (10.0.0.1/32) will not result in any useful aggregation, disallowing",
		"% BGP: Unknown neighbor",
		"Warning: command rejected, the port is in a trunk", "Info: The VLAN does not exist.", "Note: command ignored",
		"Nein danke", "Warning: slow\n% Nein", "Applying nothing, as the change is ignored",
	} {
		replies("frob", reply, "may have been refused")
	}
	for _, reply := range []string{
		"%Warning: portfast is for single hosts.\n Use with care\n\n%Portfast has been configured on Gi0/1",
		"Note: reset the session", "Warning: older keys will be ignored",
		"%Portfast has been configured on Gi0/1 but will only\n have effect in a non-trunking mode.",
		"Interface Gi0/1 set to default configuration",
		"% Generating 2048 bit RSA keys...[OK]", "% Access VLAN does not exist. Creating vlan 10", "Info: Succeeded.",
		"% No-RIB option is already set, nothing to do here.", "Configuration changed, reset all peers to take effect",
	} {
		replies("frob", reply, "")
	}
	for _, command := range []string{"do show clock", "show bgp", "commit", "write memory", "load merge f"} {
		replies(command, "anything", "")
	}
	check(t, all)
}

func TestAConfigurationModeIsFollowedInAndOut(t *testing.T) {
	for _, c := range []struct {
		steps string // prompts and commands, by turns
		want  bool
	}{
		{"r1(config-if)#", true},
		{"A:r1>config>router# ", true},
		{"r1#|configure terminal|r1(config)#|crypto pki trustpoint a|r1(ca-trustpoint)#", true},
		{"r1#|configure terminal|r1(config)#|hostname r2|r2(config)#|end|r2#", false},
		{"<sw>|system-view|[~sw]|bgp 1|[*sw-bgp]", true},
		{"<sw>|system-view|[sw]|return|<sw>", false},
		{"ann@r1> |configure|ann@r1# ", true},
		{"ann@r1> |configure|ann@r1# |run start shell|% ", false},
		{"fw # |config system global|fw (global) # ", true},
		{"r1>|enable|r1#", false},
		{"root@box:/etc/config# ", false},
		{"(config) ann@box:~$ ", false},
		{"box$ |edit notes|box$ ", false},
	} {
		var mode text.Mode
		var prompt text.Prompt
		steps := strings.Split(c.steps, "|")
		for i := 1; i < len(steps); i += 2 {
			mode.Follow(steps[i], steps[i-1], steps[i+1])
		}
		prompt.Learn(steps[len(steps)-1])
		rig.Equal(t, c.steps, mode.Configures(&prompt), c.want)
	}
}

func TestTheAllowThatAnErrorGivesAcceptsTheReply(t *testing.T) {
	const script = "r1(config)#«frob\r»frob\nit's (a+b) [1]\n  and more\nr1(config)#"
	push := func(allow string) (err error) {
		synctest.Test(t, func(t *testing.T) {
			o := Options{Rejections: text.Rejections{Allow: regexp.MustCompile(allow)}}
			_, err = visit(t, o, func(keys io.Reader, screen io.Writer) { play(script, keys, screen, false) }, "frob")
		})
		return err
	}
	err := push("^Saved$")
	rig.Equal(t, "the run may go on", errors.As(err, new(text.Doubted)), true)
	allow := strings.Split(report.Of(err).Hint, "'")[1]
	rig.Check(t, push(allow))
}

func TestTheHeadingOfABackupIsNotTyped(t *testing.T) {
	check(t, map[string]exchange{"IOS and FRR": {
		script:   "r1(config)#" + typed("end") + "r1#",
		commands: "Building configuration...|Current configuration : 1024 bytes|Current configuration:|end",
		options:  Options{Prompt: regexp.MustCompile("#")},
	}})
}
