package keyboard

import "time"

// Intercept makes SIGINT and SIGQUIT call f, not end the program, until just
// after the function that it returns is called.
func (k *Keyboard) Intercept(f func()) (release func()) {
	k.onSignal.Store(&f)
	return func() { time.AfterFunc(signalLag, func() { k.onSignal.CompareAndSwap(&f, nil) }) }
}

// Intercepted passes a signal to the function given to Intercept. It reports false if there is
// none.
func (k *Keyboard) Intercepted() bool {
	f := k.onSignal.Load()
	if f != nil {
		(*f)()
	}
	return f != nil
}
