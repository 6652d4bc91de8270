//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// kernelMessages are in the manner of a board that has run for a while. Each # is a digit, and each ? a hex digit.
var kernelMessages = []string{
	"usb 1-#: new high-speed USB device number ## using ehci-platform",
	"usb 1-#: New USB device found, idVendor=0403, idProduct=601#, bcdDevice= 6.00",
	"usb 1-#: USB disconnect, device number ##",
	"fec 2188000.ethernet eth0: Link is Up - 1Gbps/Full - flow control rx/tx",
	"fec 2188000.ethernet eth0: Link is Down",
	"br-lan: port #(lan#) entered forwarding state",
	"br-lan: port #(lan#) entered disabled state",
	"wlan0: authenticate with 02:00:5e:10:00:??",
	"wlan0: RX AssocResp from 02:00:5e:10:00:?? (capab=0x431 status=0 aid=#)",
	"EXT4-fs (mmcblk0p#): mounted filesystem with ordered data mode. Quota mode: none.",
	"mmc0: Timeout waiting for hardware interrupt, retrying command ##",
	"pci 0000:00:0?.0: reg 0x10: [mem 0xfeb?0000-0xfeb?ffff]",
	"thermal thermal_zone0: temperature is ## C, throttling the processor",
	"IPv6: ADDRCONF(NETDEV_CHANGE): wlan0: link becomes ready",
}

// kernelLog returns at least size bytes of such messages, with time stamps.
func kernelLog(size int) string {
	random := rand.New(rand.NewPCG(1, 0))
	fill := func(r rune) rune {
		if base := map[rune]int{'#': 10, '?': 16}[r]; base > 0 {
			return rune("0123456789abcdef"[random.IntN(base)])
		}
		return r
	}
	var log strings.Builder
	for seconds := 0.0; log.Len() < size; seconds += random.ExpFloat64() / 10 {
		message := kernelMessages[random.IntN(len(kernelMessages))]
		fmt.Fprintf(&log, "[%12.6f] %s\n", seconds, strings.Map(fill, message))
	}
	return log.String()
}
