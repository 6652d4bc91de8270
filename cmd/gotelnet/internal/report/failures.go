package report

import "sync/atomic"

// Failures is the one record of what the user asked for and did not get, in a run that went on
// afterwards. The exit status is worked out from it at the end. It is safe for concurrent use.
type Failures struct {
	// Show tells the user of each failure as it is added. It may be nil.
	Show func(error)

	attended atomic.Bool
	first    atomic.Pointer[error]
}

// ErrShown stands for a failure that the user has been told of in some other way.
var ErrShown = &Error{Status: Failed}

// Add records a failure.
func (f *Failures) Add(err error) {
	f.first.CompareAndSwap(nil, &err)
	f.show(err)
}

// AddIfUnattended is for a failure that a person at the keyboard can see and put right. It is
// always shown, but it is recorded only in a script or a pipe.
func (f *Failures) AddIfUnattended(err error) {
	if f.Attended() {
		f.show(err)
		return
	}
	f.Add(err)
}

func (f *Failures) show(err error) {
	if f.Show != nil {
		f.Show(err)
	}
}

// First returns the first failure that was recorded, or nil.
func (f *Failures) First() error {
	if err := f.first.Load(); err != nil {
		return *err
	}
	return nil
}

// SetAttended records whether a person at the keyboard is in control, and not a script or a pipe.
func (f *Failures) SetAttended(on bool) { f.attended.Store(on) }

// Attended reports whether a person at the keyboard is in control.
func (f *Failures) Attended() bool { return f.attended.Load() }
