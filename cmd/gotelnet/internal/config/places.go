package config

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/locate"
)

// UsualPlaces returns the path of the places file beside the config file, which
// is named or else the usual one. It is "" if there is no such file.
func UsualPlaces(named string) string {
	config := Path(named)
	path := filepath.Join(filepath.Dir(config), "places")
	if info, err := os.Stat(path); config == "" || err != nil || info.IsDir() {
		return ""
	}
	return path
}

// readPlaces reads a places file, and leaves out the lines that it complains of.
func readPlaces(path string) (places locate.Places, complaints []error, err error) {
	data, err := readFile(path, maxPlaces)
	if err == nil {
		places, complaints, err = locate.ReadPlaces(bytes.NewReader(data), path)
	}
	if err != nil {
		return nil, nil, report.FileError(report.Usage, "read the places file", path, err)
	}
	return places, complaints, nil
}

// PlacesFile is a places file that is read again whenever it has changed. It is safe for
// concurrent use.
type PlacesFile struct {
	Complain func(error)

	mu     sync.Mutex
	path   string
	read   fs.FileInfo // the file as it was last read, or nil if it was missing
	places locate.Places
}

// Use switches to another file, or to none for "". If required, a file that cannot be read is an
// error. Otherwise it is a complaint.
func (f *PlacesFile) Use(path string, required bool) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if path == f.path {
		return nil
	}
	if err := f.load(path); err != nil && required {
		return err
	} else if err != nil {
		f.places = nil
		f.Complain(err)
	}
	f.path = path
	return nil
}

// Places returns the entries. If the file can no longer be read, the last good ones stay.
func (f *PlacesFile) Places() locate.Places {
	f.mu.Lock()
	defer f.mu.Unlock()
	now, _ := os.Stat(f.path) // It is nil for a missing file.
	if hasChanged(f.read, now) {
		if err := f.load(f.path); err != nil {
			f.Complain(err)
		}
	}
	return f.places
}

// Path returns the file in use, or "".
func (f *PlacesFile) Path() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.path
}

// hasChanged compares two looks at a file. nil stands for a missing file.
func hasChanged(was, now fs.FileInfo) bool {
	if was == nil || now == nil {
		return (was == nil) != (now == nil)
	}
	same := os.SameFile(now, was) && now.Size() == was.Size() && now.ModTime().Equal(was.ModTime())
	return now.Mode().IsRegular() && !same
}

func (f *PlacesFile) load(path string) error {
	f.read, _ = os.Stat(path)
	if path == "" {
		f.places = nil
		return nil
	}
	places, complaints, err := readPlaces(path)
	if err == nil {
		f.places = places
	}
	for _, complaint := range complaints {
		f.Complain(complaint)
	}
	return err
}
