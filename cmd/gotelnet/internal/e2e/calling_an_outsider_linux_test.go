package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

// callAcrossNetworks runs gotelnet in one network namespace of its own and a server in another, and returns the
// server's end. A Unix socket leads from there to the test.
func callAcrossNetworks(t *testing.T, local, server, config, flags string) *rig.Peer {
	home := rig.Home(t, "config", strings.NewReplacer(" / ", "\n", " > ", "\n  ").Replace(config),
		"places", "0.0.0.0/0 Home, 5 Elm St\n::/0 Home, 5 Elm St")
	listener := rig.ListenOn(t, "unix", filepath.Join(home, "server"))
	inOwnNetwork(t, fmt.Sprintf(`cd %[1]s; mkfifo made joined
		unshare -n sh -c 'echo >made; read -r _ <joined; ip link set far up; ip address add %[3]s dev far nodad 2>/dev/null
			ip route add %[2]s dev far; exec socat TCP6-LISTEN:2323,ipv6only=0 UNIX-CONNECT:server' &
		read -r _ <made
		ip link add near type veth peer name far netns $!
		ip link set near up; ip address add %[2]s dev near nodad 2>/dev/null; ip route add %[3]s dev near
		echo >joined
		DISPLAY=:0 PRINTER=laser exec "$1" --config config --reconnect %[4]s %[3]s 2323`, home, local, server, flags))
	return listener.Peer()
}

func TestAnOutsideServerIsToldOnlyWhatWasWrittenForIt(t *testing.T) {
	t.Parallel()
	const (
		home, bbs = "192.168.77.5", "198.51.100.7"
		unknown   = "SB TTYLOC 0, 0 0 0 0, 255 255 255 255 SE"
		allOfHome = `SB TTYLOC 0, 192 168 77 5, 255 255 255 254 SE, SB SEND-LOCATION "Home, 5 Elm St" SE, ` +
			`SB XDISPLOC IS "192.168.77.5:0" SE`
	)
	for name, c := range map[string]struct {
		local, server, config, flags string
		want                         string
		printer                      bool
	}{
		"from home":          {local: home, server: bbs, want: unknown},
		"from shared space":  {local: "100.64.3.4", server: bbs, want: unknown},
		"from unique local":  {local: "fd00::5", server: "2001:db8::7", want: unknown},
		"with --origin":      {local: home, server: bbs, flags: "--origin", want: unknown},
		"trusted by DEFAULT": {local: home, server: bbs, config: "DEFAULT > unset private", want: unknown},
		"in a lab":           {local: home, server: "10.1.2.3", want: allOfHome, printer: true},
		"trusted by a flag":  {local: home, server: bbs, flags: "--no-private", want: allOfHome, printer: true},
		"trusted by name": {
			local:   home,
			server:  bbs,
			config:  bbs + " > unset private",
			want:    allOfHome,
			printer: true,
		},
		"trusted by network": {
			local:   home,
			server:  bbs,
			config:  "198.51.100.0/24 > unset private",
			want:    allOfHome,
			printer: true,
		},
		"with a text": {
			local:  home,
			server: bbs,
			flags:  "--location Ohio",
			want:   unknown + `, SB SEND-LOCATION "Ohio" SE`,
		},
		"with a host": {
			local:  home,
			server: bbs,
			flags:  "--ttyloc-host 192.0.2.1",
			want:   "SB TTYLOC 0, 192 0 2 1, 255 255 255 255 SE",
		},
		"with a display": {
			local:  home,
			server: bbs,
			flags:  "--display far:1",
			want:   unknown + `, SB XDISPLOC IS "far:1" SE`,
		},
		"with PRINTER chosen": {
			local:   home,
			server:  bbs,
			config:  "DEFAULT > environ export PRINTER",
			want:    unknown,
			printer: true,
		},
		"public to public": {
			local: "203.0.113.9", server: bbs, flags: "--no-xdisploc --no-send-location", printer: true,
			want: "SB TTYLOC 0, 203 0 113 9, 255 255 255 254 SE",
		},
	} {
		parallel(t, name, func(t *testing.T) {
			server := callAcrossNetworks(t, c.local, c.server, c.config, c.flags)
			rig.Equal(t, "told", subnegotiations(server), telnet(c.want))
			variables := server.Ask(telnet("DO NEW-ENVIRON, SB NEW-ENVIRON SEND SE"))
			rig.Equal(t, "PRINTER is sent", strings.Contains(variables, "laser"), c.printer)
			rig.Equal(t, "DISPLAY is sent", strings.Contains(variables, "DISPLAY"),
				strings.Contains(c.want, "XDISPLOC"))
		})
	}
}
