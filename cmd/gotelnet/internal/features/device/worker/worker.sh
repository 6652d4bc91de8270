# shellcheck shell=sh disable=SC2016,SC2034,SC2046,SC2059,SC2089,SC2090,SC2153,SC2154,SC2183,SC2317,SC3023,SC3045
# loader.sh runs this. FRAME and MARK stand for random tags. pack.go says how it is shortened for the wire.
# Code in single quotes is run later, among the user's aliases, so its commands have a backslash.

# Unlike other shells, ksh93 keeps job control on in a subshell.
set +m
trap : INT QUIT
_first_folder=$PWD
_first_path=$PATH

# A bash subshell that a signal kills would give the terminal back to the user's shell, and so stop this job.
# It uses descriptor 255 for that.
[ -z "$BASH_VERSION" ] || exec 255>&-

# "command" passes over the user's functions, and keeps the shell alive after a syntax error.
_builtin='command'
[ -z "$ZSH_VERSION" ] || _builtin='builtin'
"$_builtin" : || {
	echo @MARK=
	exit
}

# _checksum prints a checksum of its arguments. Without a tool for that, their length has to do.
_checksum() {
	"$_builtin" printf %s "$@" | "$_sum_tool"
}
if _sum_tool=$(unalias -a; command -v md5sum); then
	_sum_kind=m
elif _sum_tool=$(unalias -a; command -v cksum); then
	_sum_kind=c
else
	_sum_kind=l
	_checksum() {
		_piece=$("$_builtin" printf %s "$@")
		echo ${#_piece}
	}
fi

# _make_frames turns its input into frames. Each read becomes some lines of data and one line that checks them.
_make_frames() {
	[ -z "$ZSH_VERSION" ] || emulate sh
	trap '' INT QUIT TTOU
	unset IFS
	set -f
	LC_ALL=C
	frame_number=0
	frame_encoding=x
	frame_format=%2s%2s%2s
	frame_format=$frame_format$frame_format$frame_format$frame_format
	frame_format=$frame_format$frame_format$frame_format%2s%2s
	_read_piece() {
		dd bs=16384 count=1 | $frame_encoder
	}
	# Each way to get hex is tried on a NUL and a line end.
	_is_exact() {
		set -- $(printf '\0\n' | _read_piece)
		[ "$*" = '00 0a' ]
	}
	frame_encoder=base64
	set -- $(printf %58s | _read_piece)
	if [ "$2" = IA== ]; then
		frame_encoding=b
		frame_format=%-76s
	else
		frame_encoder='od -An -v -tx1'
		_is_exact || {
			_hexdump() {
				hexdump -ve '1/1 "%02x "'
			}
			frame_encoder=_hexdump
			_is_exact
		} || {
			# bash and its like can read one byte at a time.
			frame_line_end=$(printf '\n.')
			_read_piece() {
				while IFS= read -rn1 -d '' frame_text; do
					printf '%02x ' "'$frame_text"
					[ "$frame_text." != "$frame_line_end" ] || break
				done
			}
			_is_exact
		} || {
			# Any shell can read a line, and take it apart.
			_read_piece() {
				IFS= read -r frame_text && frame_line_end=0a || frame_line_end=
				while [ "$frame_text" ]; do
					frame_rest=${frame_text#?}
					printf '%02x ' "'${frame_text%"$frame_rest"}"
					frame_text=$frame_rest
				done
				echo "$frame_line_end"
			}
			_is_exact
		} || frame_encoding=t
	fi
	while
		set -- $(_read_piece)
		[ $# != 0 ]
	do
		frame_number=$((frame_number + 1))
		frame_text="$frame_number $# $frame_encoding $_sum_kind"
		# A short piece is sent twice, which is quicker than starting a process for its checksum.
		if [ $# -lt 4 ]; then
			printf "FRAME$frame_format}\n" "$@"
			frame_rest="= $frame_text"
		else
			frame_rest=$(_checksum $frame_number "$@")
			frame_rest=${frame_rest%%[!0-9a-f]*}
		fi
		printf "FRAME$frame_format}\n" "$@"
		printf 'FRAME%-76s}\n' "#$frame_text $frame_rest"
	done
}

# _tell prints a marker. Between commands, descriptor 0 leads to _make_frames, so all others are the user's.
_tell() {
	PATH=$_first_path "$_builtin" echo "@MARK $1 $_done $_status $$" >&0
}

_remove_part() {
	[ ! -e "$_part" ] || PATH=$_first_path command rm -f "$_part"
}

# _read_request reads up to the line that ends a request. It fails if the worker is to end.
_read_request() {
	_request=
	_blank=
	while IFS= "$_builtin" read -r _line; do
		case $_blank$_line in
		'')
			_blank=.
			continue
			;;
		. | \# | .\# | n | .n | ' ' | '. ') break ;;
		esac
		_blank=
		case $_line in
		\#:*) return 0 ;;
		\#*) _request=$_request${_line#?} ;;
		esac
	done
	return 1
}

# _is_sound checks the request. The line that ends it has its checksum, or its length and its start.
_is_sound() {
	case $_line in
	*=*) _piece=${#_request}=$_request ;;
	*poll) return 1 ;;
	*) _piece=$(PATH=$_first_path _checksum "$_request") ;;
	esac
	case $_piece in "${_line#* }"*) return 0 ;; esac
	return 1
}

# _add_text decodes a piece of a command. Its end goes missing if the shell cannot hold some byte.
_add_text() {
	_piece=$1@MARK
	case $1 in *\\*) _piece=$(PATH=$_first_path "$_builtin" printf "$_piece") ;; esac
	case $_piece in
	*@MARK) _text=$_text${_piece%@MARK} ;;
	*) _refusal='\echo "this shell cannot hold the text of the command"; (\exit 126)' ;;
	esac
}

# _await_command carries out requests until one is the user's command. The kinds are in requests.go.
_await_command() {
	_text=
	_refusal=
	while "$_builtin" eval "_read_request $_console"; do
		case $_request in "$((_done + 1))="*)
			if _is_sound; then
				_done=$((_done + 1))
				_request=${_request#*=}
				_status=0
				case $_request in
				[dek]*) ;;
				*) _add_text "${_request#?}" ;;
				esac
				case $_request in
				a*) ;;
				k*) _kept=$_kept${_request#?} ;;
				0*) _stdin=$_console && return ;;
				8*) _stdin='</dev/null' && return ;;
				w*) _stdin='0>/dev/null' && return ;;
				p*)
					_remove_part
					_part=$_text
					_text=
					;;
				*)
					(
						set +eC
						PATH=$_first_path
						unset IFS GZIP
						unset -f base64 cat chmod chown dd echo gzip ls md5sum mv printf read sed wc 2>/dev/null
						case $_request in
						d*) "$_builtin" printf %s "${_request#?}" | base64 -d >>"$_part" ;;
						e*) "$_builtin" printf "${_request#?}" >>"$_part" ;;
						*)
							unalias -a
							eval "${_refusal:-$_text}"
							;;
						esac
					) >&0 2>&0 </dev/null
					_status=$?
					_text=
					_kept=
					_refusal=
					;;
				esac
			fi
			;;
		esac
		_tell "${_line%% *}"
	done
	_remove_part
	_tell quit
	exit
}

# The user's command runs in no function and in no loop, so local, return and break mean what they do at a prompt.
# Only that command is traced under set -x and set -v. The second shows only the lines that follow it.
_step='_await_command || :;
\eval "\"\$_builtin\" eval \"\$_tracing\${_refusal:-\$_text}\" $_stdin $_hidden; { _status=\$? _piece=\$-; \\set +xv; } 2>/dev/null";
case $_piece in *x*) _tracing="\\set -x;" ;; *) _tracing= ;; esac;
case $_piece in *v*) _tracing=$("$_builtin" printf "%s\n." "\\set -v;$_tracing"); _tracing=${_tracing%.};; esac;
_tell "${_line%% *}";'
# So the steps are repeated by eval, in ever longer rows, which keeps the nesting shallow.
_row='\eval "$_step";'
_rows='\eval "$_row"; [ ${#_row} -gt 4000 ] || _row=$_row$_row$_row$_row; \eval "$_rows"'

# Without a controlling terminal, descriptor 9 has to keep the console.
_console='</dev/tty'
_hidden=
if ! [ -t 0 ] || ! command true </dev/tty; then
	exec 9<&0
	_console='<&9'
	_hidden='9<&-'
fi

# ksh93 waits for the first part of a pipeline only under pipefail.
_set=:
case $KSH_VERSION in Version*) _set='set' ;; esac
$_set -o pipefail
{
	$_set +o pipefail
	trap : INT QUIT
	_done=0
	(
		exec 2>&1 0>&1
		_part=
		_kept=
		_tracing=
		trap '_remove_part; \exit' HUP
eval "$_rows"
	)
	_status=$?
	_tell gone 0>&1
	# The prompt has to wait until the last frame has been seen. An answer that nothing has read must not reach it.
	while read -r _line; do
		case $_line in '' | \# | n) break ;; esac
	done
} | {
	_make_frames <&3 &
} 3<&0
