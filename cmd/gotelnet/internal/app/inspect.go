package app

import (
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/features/xrelay"
	"gotelnet/cmd/gotelnet/internal/location"
	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
	"gotelnet/locate"
)

// This file holds --check and --show-location, which send no data.

func (a *app) check() error {
	if !a.hasTarget() {
		return report.Errorf(report.Usage, "--check needs a host")
	}
	d, err := a.resolve(a.commandLine())
	if err != nil {
		return err
	}
	if d.dialer.ProxyCommand != "" && d.dialer.TLS == nil {
		return report.Errorf(report.Usage, "--check cannot tell whether a --proxy-command has connected")
	}
	name, start := d.dialer.Name(d.target), time.Now()
	conn, err := d.dialer.Connect(a.ctx, d.target)
	took := time.Since(start)
	if a.ctx.Err() != nil {
		return a.ctx.Err()
	} else if err != nil {
		a.print.Result("%s", strings.TrimSuffix(name+": "+d.dialer.Cause(err)+". "+d.dialer.Explain(err).Hint, ". "))
		return &report.Error{Status: report.Failed}
	}
	if addr, _ := conn.RemoteAddr().(*net.TCPAddr); d.dialer.Direct() && addr.IP.String() != d.target.Host {
		name = fmt.Sprintf("%s (%v) port %d", d.target.Host, addr.IP, addr.Port)
	}
	a.print.Result("%s: connected in %.1f ms", name, took.Seconds()*1000)
	_ = conn.Close() // nothing was sent, so nothing can be lost
	return nil
}

func (a *app) showLocation() error {
	d, err := a.resolve(a.commandLine())
	if err != nil {
		return err
	}
	var local, server netip.Addr
	if d.target.Host != "" && d.dialer.Direct() {
		if local, server, err = a.addresses(d); err != nil {
			return d.dialer.Explain(err)
		}
		if err := a.learnAddress(d, server); err != nil {
			return err
		}
	}
	if err := a.location.LoadPlaces(); err != nil {
		return err
	}
	facts := a.location.Facts()
	facts.Route = locate.Route{Local: local, Server: server, Indirect: !d.dialer.Direct()}
	told := location.Resolve(a.settings, facts)
	a.print.Result("%s", told.Explain(xrelay.HasPort))
	if !settings.FollowOrigin.In(a.settings) {
		if advice := told.SuggestOrigin(origin.Find()); advice != "" {
			a.print.Result("%s", advice)
		}
	}
	return nil
}

// addresses returns the two ends of a connection to d. It asks the routing table: connecting a UDP socket
// sends no packet.
func (a *app) addresses(d *destination) (local, server netip.Addr, err error) {
	servers, err := d.dialer.Resolve(a.ctx, d.target.Host)
	if d.dialer.Bind != "" {
		bound, err := d.dialer.Resolve(a.ctx, d.dialer.Bind)
		if err != nil {
			return local, server, err
		}
		if i := slices.IndexFunc(servers, func(s netip.Addr) bool { return s.Is4() == bound[0].Is4() }); i >= 0 {
			server = servers[i]
		}
		return bound[0], server, nil
	}
	for _, server := range servers {
		var probe *net.UDPConn
		probe, err = net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(netip.AddrPortFrom(server, d.target.Port)))
		if err == nil {
			return probe.LocalAddr().(*net.UDPAddr).AddrPort().Addr().Unmap(), server, probe.Close()
		}
	}
	return local, server, err
}
