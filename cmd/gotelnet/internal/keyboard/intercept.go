package keyboard

import "time"

// signalLag allows for a child that dies of Ctrl-C before our own copy of the
// signal has been dealt with.
const signalLag = time.Second

// Intercept makes SIGINT and SIGQUIT call f, not end the program, until just
// after the function that it returns is called.
func (k *Keyboard) Intercept(f func()) (release func()) {
	k.onSignal.Store(&f)
	return func() { time.AfterFunc(signalLag, func() { k.onSignal.CompareAndSwap(&f, nil) }) }
}

// Intercepted offers a signal to Intercept's caller, and reports whether there was one.
func (k *Keyboard) Intercepted() bool {
	f := k.onSignal.Load()
	if f != nil {
		(*f)()
	}
	return f != nil
}
