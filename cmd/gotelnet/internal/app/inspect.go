package app

import (
	"fmt"
	"net"
	"net/netip"
	"strings"
	"time"

	"gotelnet/cmd/gotelnet/internal/origin"
	"gotelnet/cmd/gotelnet/internal/privacy"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/cmd/gotelnet/internal/settings"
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
	if err := a.location.loadPlaces(); err != nil {
		return err
	}
	route := a.location.facts()
	route.Indirect = !d.dialer.Direct()
	if d.target.Host != "" && !route.Indirect {
		if route.Local, err = a.localAddress(d); err != nil {
			return d.dialer.Explain(err)
		}
	}
	a.print.Result("%s", privacy.Explain(a.settings, route))
	if !settings.FollowOrigin.In(a.settings) {
		if advice := privacy.SuggestOrigin(a.settings, route, origin.Find()); advice != "" {
			a.print.Result("%s", advice)
		}
	}
	return nil
}

// localAddress asks the routing table: connecting a UDP socket sends no packet.
func (a *app) localAddress(d *destination) (netip.Addr, error) {
	host := d.target.Host
	if d.dialer.Bind != "" {
		host = d.dialer.Bind
	}
	addrs, err := d.dialer.Resolve(a.ctx, host)
	if err == nil && d.dialer.Bind != "" {
		return addrs[0], nil
	}
	for _, addr := range addrs {
		var probe *net.UDPConn
		probe, err = net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(netip.AddrPortFrom(addr, d.target.Port)))
		if err == nil {
			return probe.LocalAddr().(*net.UDPAddr).AddrPort().Addr().Unmap(), probe.Close()
		}
	}
	return netip.Addr{}, err
}
