# This runs in a subshell at the far end, so it changes nothing in the user's shell.
# Comments are left out and the lines are joined with spaces, so each must end a statement with ";".
# Each must be shorter than 250 bytes. FRAME and MARK stand for random tags.
# Unlike other shells, ksh93 keeps job control on in a subshell.
set +m; unalias -a; trap : INT QUIT; _gtd=$PWD;
# A bash subshell that a signal kills would give the terminal back to the user's shell, and so stop this job.
# It uses descriptor 255 for that.
[ -z "$BASH_VERSION" ] || exec 255>&-;

# zsh has no need of "command", which keeps the other shells alive after a syntax error,
# and passes over the user's functions.
_gte=command; [ -z "$ZSH_VERSION" ] || _gte=;

# _gtsum prints a checksum of its arguments. Without a tool for that, their length has to do.
_gtsum() { $_gte printf %s "$@" | "$_gtk"; };
if _gtk=$(command -v md5sum); then _gtx=m; elif _gtk=$(command -v cksum); then _gtx=c;
else _gtx=l; _gtsum() { _gtx=$($_gte printf %s "$@"); echo ${#_gtx}; }; fi;

# _gtframe turns its input into frames. Each read becomes some lines of data and one line that checks them.
_gtframe() {
	[ -z "$ZSH_VERSION" ] || emulate sh;
	trap '' INT QUIT TTOU; unset IFS; set -f; LC_ALL=C; n=0 k=$_gtx e=x;
	w=%2s%2s%2s; w=$w$w$w$w; w=$w$w$w%2s%2s;
	get() { dd bs=16384 count=1 | $x; };
	x=base64; set -- $(printf %58s | get);
	if [ "$2" = IA== ]; then e=b w=%-76s; else
	# Each way to get hex is tried on a NUL and a line end. The last two need only the shell.
	exact() { set -- $(printf '\0\n' | get); [ "$*" = '00 0a' ]; };
	x='od -An -v -tx1'; exact ||
	{ hex() { hexdump -ve '1/1 "%02x "'; }; x=hex; exact; } ||
	{
		# bash and its like can read one byte at a time. t is a line end and a dot.
		t=$(printf '\n.');
		get() {
			while IFS= read -rn1 -d '' l; do
				printf '%02x ' "'$l"; [ "$l." != "$t" ] || break;
			done;
		};
		exact;
	} ||
	{
		# Any shell can read a line, and take it apart. t is its line end, if it has one.
		get() {
			IFS= read -r l && t=0a || t=;
			while [ "$l" ]; do
				r=${l#?}; printf '%02x ' "'${l%"$r"}"; l=$r;
			done;
			echo $t;
		};
		exact;
	} ||
	e=t;
	fi;
	while set -- $(get); [ $# != 0 ]; do
		n=$((n+1)); s=$(_gtsum $n "$@");
		printf "FRAME$w}\n" "$@"; printf 'FRAME%-76s}\n' "#$n $# $e $k ${s%%[!0-9a-f]*}";
	done;
};

# ksh93 waits for the first part of a pipeline only under pipefail.
_gtp=:; case $KSH_VERSION in Version*) _gtp=set;; esac; $_gtp -o pipefail;
{
	$_gtp +o pipefail; trap : INT QUIT;
	# This loop takes requests. It carries one out only if its number is the next and its checksum is right.
	(_gtn=0 _gtc= _gta= _gtb=;
	while IFS= $_gte read -r _gtl; do
		case $_gtb$_gtl in '') _gtb=.; continue;; .|\#|.\#|' '|'. ') break;; esac; _gtb=;
		case $_gtl in \#:*) ;; \#*) _gtc=$_gtc${_gtl#?}; continue;; *) continue;; esac;
		_gtx=$(_gtsum "$_gtc");
		case ${_gtl#* }/$_gtc in "${_gtx%%[!0-9a-f]*}/$((_gtn+1))="*)
			_gtn=$((_gtn+1)); _gtc=${_gtc#*=};
			case $_gtc in
			a*) _gta=$_gta${_gtc#?}; _gts=0;;
			d*) _gtput "${_gtc#?}" 2>&7; _gts=$?;;
			# The first character is the stdin to use.
			# The loop of one turn catches a stray break or continue, which leaves the status at -1.
			*) _gta=$($_gte printf "$_gta${_gtc#?}"); _gtx=${_gtc%"${_gtc#?}"} _gts=-1;
				for _gtc in .; do $_gte eval "$_gta" <&$_gtx 2>&7 7>&- 8<&-; _gts=$?; done; _gta=;;
			esac;;
		esac;
		_gtc=; $_gte printf '@%s %s %s %s %s\n' MARK "${_gtl%% *}" $_gtn $_gts $$ >&7;
	done;
	$_gte printf '@%s quit 0 0 0\n' MARK >&7) 7>&1 8</dev/null;
	printf '@%s gone 0 %s 0\n' MARK $?;
	# The prompt has to wait until the last frame has been seen.
	read -r _gtl;
} | { _gtframe <&3 & } 3<&0
