package commands

import (
	"crypto/tls"
	"fmt"
	"slices"
	"strings"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/session"
	"gotelnet/negotiation"
)

func showStatus(env *Env) error {
	lines := []string{"No connection."}
	if env.Waiting != "" {
		lines = append(lines, "Waiting for "+env.Waiting+".")
	}
	if c := env.Sessions.Connection(); c != nil {
		lines = append([]string{"Connected to " + c.Target.Host + "."}, modeStatus(c)...)
		lines = slices.Concat(lines, env.optionStatus(c), env.relayStatus(c), streamStatus(c))
	}
	if hub := env.Sharing.Hub(); hub != nil {
		lines = append(lines, "Shared "+hub.String())
	}
	env.Print.Say("%s\nEscape character is '%v'.", strings.Join(lines, "\n"), env.Keyboard.EscapeKey())
	return nil
}

// modeStatus is in classic telnet's words.
func modeStatus(c *session.Connection) (lines []string) {
	m := c.Mode()
	switch {
	case m.Linemode:
		lines = []string{
			"Operating with LINEMODE option",
			localOr("No", m.Line) + " line editing", localOr("No", m.Signals) + " catching of signals",
		}
		c.Negotiate(func(e *negotiation.Engine) { lines = append(lines, describeKeySource(e.KeySource())) })
	case m.Line:
		lines = []string{"Operating in obsolete linemode"}
	case m.Signals:
		lines = []string{"Operating in single character mode", "Catching signals locally"}
	default:
		lines = []string{"Operating in single character mode"}
	}
	return append(lines, localOr("Remote", m.Echo)+" character echo")
}

func describeState(s negotiation.State) string {
	return [...]string{
		negotiation.Off: "not asked for", negotiation.Pending: "offered, no answer yet",
		negotiation.Agreed: "agreed", negotiation.Refused: "refused by the server",
	}[s]
}

func (env *Env) optionStatus(c *session.Connection) (lines []string) {
	options := env.Location().Options
	c.Negotiate(func(e *negotiation.Engine) {
		if e.State(negotiation.Local, negotiation.FlowControl) == negotiation.Agreed {
			lines = append(lines, localOr("No", e.Flow().Local)+" flow control")
		}
		for _, o := range options {
			lines = append(lines, location.Wrap(o.Title+": ", locationState(o, e, c.Raw)))
			for _, reason := range o.Notes() {
				lines = append(lines, location.Wrap("  ", reason))
			}
		}
		if serial := serialStatus(e); serial != "" {
			lines = append(lines, serial)
		}
	})
	return lines
}

func locationState(o location.Option, e *negotiation.Engine, raw bool) string {
	state := e.State(negotiation.Local, o.Number)
	text := describeState(state)
	switch {
	case o.Value == location.Off || raw:
		text = "off"
	case o.Value == location.Nothing:
		text = "off, nothing to send"
	case state == negotiation.Pending && !e.Active():
		text = "not asked for; to be offered if the server negotiates"
	}
	if told := e.Told(o.Number); told != "" {
		text += fmt.Sprintf("; sent %q", told)
	}
	return text
}

func streamStatus(c *session.Connection) (lines []string) {
	if state, ok := c.TLS(); ok {
		peer := state.PeerCertificates[0]
		trust := "chain verified"
		if len(state.VerifiedChains) == 0 {
			trust = "chain not verified"
		}
		lines = append(lines,
			fmt.Sprintf("%s, %s", tls.VersionName(state.Version), tls.CipherSuiteName(state.CipherSuite)),
			fmt.Sprintf("Peer: %q, %s, %v", peer.Subject, trust, client.PinOf(peer)))
	}
	if name := c.Encoding(); name != "" {
		lines = append(lines, "Encoding: "+name)
	}
	if packed, unpacked := c.Compression(); packed > 0 {
		lines = append(lines, fmt.Sprintf("Compression (MCCP2): ratio %.1f:1, %d bytes received as %d",
			float64(unpacked)/float64(packed), unpacked, packed))
	}
	if n := c.Queued(); n > 0 {
		lines = append(lines, fmt.Sprintf("Queued: %d bytes", n))
	}
	return lines
}

func localOr(other string, local bool) string {
	if local {
		return "Local"
	}
	return other
}
