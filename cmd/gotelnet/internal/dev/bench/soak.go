//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	soakGuests, soakReconnects = 32, 1000
	linesPerConnection         = 20
)

// soak runs a console as the systemd unit does. At each connection the device prints some lines and
// hangs up, and the oldest guest gives its place to a new one. It prints one table.
func soak(binary, home string) error {
	device, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	defer closeAll(device)
	spare, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	closeAll(spare)
	cmd := exec.Command(binary, "--reconnect", "--linger", "forever", "--log", "soak.log", "--log-timestamps", "--log-events",
		"--share", spare.Addr().String(), "--share-code", "watchword", "--share-turns", device.Addr().String())
	cmd.Dir, cmd.Env = home, []string{"HOME=" + home}
	if err := cmd.Start(); err != nil {
		return err
	}
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()

	fmt.Println("\n| After reconnects | Resident memory (MiB) | Descriptors | Lines missing from the log |\n|--:|--:|--:|--:|")
	var guests []io.Closer
	defer func() { closeAll(guests...) }()
	for round := 0; round <= soakReconnects; round++ {
		conn, err := device.Accept()
		if err != nil {
			return err
		}
		if round == soakReconnects/10 || round == soakReconnects/2 || round == soakReconnects {
			reportSoak(cmd.Process.Pid, round, filepath.Join(home, "soak.log"))
		}
		for len(guests) <= soakGuests {
			guest, err := joinAsGuest(spare.Addr().String())
			if err != nil {
				return err
			}
			guests = append(guests, guest)
		}
		closeAll(guests[0])
		guests = guests[1:]
		for i := range linesPerConnection {
			_, _ = fmt.Fprintf(conn, "line %d of connection %d\r\n", i, round) // The log shows any failure.
		}
		closeAll(conn)
	}
	return nil
}

// joinAsGuest enters with no location, and reads all that it is sent.
func joinAsGuest(address string) (net.Conn, error) {
	guest, err := net.Dial("tcp", address)
	if err != nil {
		return nil, err
	}
	_, _ = io.WriteString(guest, "\xff\xfc\x17\xff\xfc\x1c\xff\xfc\x23\xff\xfc\x27watchword\r\n") // The read meets any failure.
	screen := bufio.NewReader(guest)
	for line := ""; err == nil && !strings.HasPrefix(line, "Who "); {
		line, err = screen.ReadString('\n')
	}
	go func() { _, _ = screen.WriteTo(io.Discard) }()
	return guest, err
}

func reportSoak(pid, rounds int, log string) {
	// A file that cannot be read gives figures that are plainly wrong.
	text, _ := os.ReadFile(log)
	pages, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	descriptors, _ := os.ReadDir(fmt.Sprintf("/proc/%d/fd", pid))
	var size, resident float64
	_, _ = fmt.Sscan(string(pages), &size, &resident)
	logged := map[string]bool{}
	for _, line := range regexp.MustCompile(`line \d+ of connection \d+\r`).FindAll(text, -1) {
		logged[string(line)] = true
	}
	fmt.Printf("| %d | %.1f | %d | %d |\n", rounds, resident*float64(os.Getpagesize())/(1<<20), len(descriptors), rounds*linesPerConnection-len(logged))
}
