package app

// mode is what the program is doing. Each turn of the main loop returns the next mode:
//
//	From           When                                             To
//	any            the escape key                                   Prompt
//	any            Ctrl-C, a failure, or a rule that exits          Finished
//	Prompt         a command has worked, or the line was empty      Due
//	Prompt         help, or a command has failed                    Prompt
//	Prompt         quit; close, if the command line named the host  Finished
//	Connecting     it has connected, or is to try again             Due
//	Connecting     an open that was typed has failed                Prompt
//	SettingSerial  the server has answered, or has had its time     Due
//	Stepping       the step is done                                 Due
//	Bridging       stdin has ended                                  Lingering
//	Bridging       the connection takes no more                     Draining
//	Bridging       a bound key has run its command                  Due
//	Lingering      the server has gone quiet, or has closed         Finished, or Due to reconnect
//	Draining       the last output is shown                         Finished, or Due to reconnect
type mode uint8

const (
	modeDue           mode = iota // situation.due chooses one of the others.
	modePrompt                    // The user types a command.
	modeConnecting                // One attempt is made to reach the destination.
	modeSettingSerial             // Input waits until the far serial port is set.
	modeStepping                  // One line of a script or a config file runs.
	modeBridging                  // The keyboard is joined to the connection.
	modeLingering                 // The input has ended, and output is still shown.
	modeDraining                  // Nothing more can be sent, and output is still shown.
	modeFinished
)

// situation holds the facts that decide which mode is due.
type situation struct {
	connected   bool
	wanted      bool // The user has asked for a connection.
	serialAsked bool
	stepDue     bool
	scripted    bool // A script has control, not the keyboard.
}

func (s situation) due() mode {
	switch {
	case s.wanted && !s.connected:
		return modeConnecting
	case s.serialAsked:
		return modeSettingSerial
	case s.stepDue:
		return modeStepping
	case s.connected && s.scripted: // The end of a script is like the end of stdin.
		return modeLingering
	case s.connected:
		return modeBridging
	case s.scripted:
		return modeFinished
	}
	return modePrompt
}
