package config

import (
	"fmt"
	"os"
	"path/filepath"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/locate"
)

// UsualPlaces returns the path of the places file beside the config file, which
// is named or else the usual one. It is "" if there is no such file.
func UsualPlaces(named string) string {
	config := configPath(named)
	path := filepath.Join(filepath.Dir(config), "places")
	if info, err := os.Stat(path); config == "" || err != nil || info.IsDir() {
		return ""
	}
	return path
}

// ReadPlaces reads a places file, and leaves out the lines that it complains of.
func ReadPlaces(path string) (places locate.Places, complaints []error, err error) {
	const maxComplaints = 10
	var lines []Line
	data, err := readFile(path, maxPlaces)
	if err == nil {
		lines, err = splitLines(path, data)
	}
	if err != nil {
		return places, nil, report.FileError(report.Usage, "read the places file", path, err)
	}
	for _, line := range lines {
		if err := places.Add(line.Text, line.Place); err != nil {
			complaints = append(complaints, report.At(line.Place, err))
		}
	}
	if more := len(complaints) - maxComplaints; more > 0 {
		complaints = append(complaints[:maxComplaints], fmt.Errorf("%s: %d more lines are bad", path, more))
	}
	return places, complaints, nil
}
