package rig

import (
	"fmt"
	"os"
	"strings"
)

// PeakMemory returns the most resident memory that a living Linux process has had, in MiB.
func PeakMemory(pid int) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return 0, err
	}
	var kib float64
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(rest, &kib)
	return kib / 1024, err
}
