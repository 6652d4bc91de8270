# shellcheck shell=sh disable=SC2034,SC2154
# This runs in the worker's shell before the first command that calls a reboot. announce.go puts calls of
# these functions around each such call. The word goes to the console, since stdout may lead anywhere.

# Where descriptor 9 keeps the console, commands now need it.
_hidden=

# No frame protects the word, so it is said three times.
_say() {
	_piece="@MARK!$_done $1"
	set -- '%s\n' "$_piece" "$_piece" "$_piece"
	case $_console in
	*9) "$_builtin" printf "$@" >&9 || "$_builtin" printf "$@" >>/proc/$$/fd/1 ;;
	*) "$_builtin" printf "$@" >/dev/tty ;;
	esac
}

# A reboot may stop the machine at once, so the word gets time to leave. stty waits for a serial port to drain.
_announce() (
	set +e
	PATH=$_first_path
	_say "$1 +"
	"$_builtin" eval "command stty -echo $_console"
	command sleep 0.2 || command sleep 1
	exit 0
)

# A call that fails takes its word back, unless a shutdown's HUP, KILL or TERM has ended it.
_retract() {
	set -- "$1" "$?"
	case $(($2 > 128 ? $2 % 128 : 0)) in
	1 | 9 | 15) ;;
	*) (PATH=$_first_path && _say "$1 -") || : ;;
	esac
	return "$2"
}
