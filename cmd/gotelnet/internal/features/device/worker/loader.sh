# shellcheck shell=sh
# This is typed at the far shell's prompt, as one line of less than 500 bytes. See pack.go.
# It runs in a subshell, so it changes nothing in the user's shell.
(
	_status=$?
	set +aeuvxC
	_tty_modes=$(stty -g)
	trap exit INT
	trap '\stty $_tty_modes' 0
	stty -echo
	# No frame protects this message, so it is said three times.
	printf '@MARK%s\n' . . .
	_request=
	while IFS= read -r _line; do
		case $_line in
		\#?*) _request=$_request${_line#?} ;;
		?*) break ;;
		esac
	done
	# If md5sum is missing, printf must not die of SIGPIPE, because bash would then stop the job.
	case $(
		trap '' PIPE
		printf %s "$_request" | md5sum
	) in
	CHECKSUM* | '') eval "$_request" ;;
	*) printf '@MARK%s\n' - ;;
	esac
) 2>/dev/null
