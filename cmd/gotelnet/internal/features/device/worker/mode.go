package worker

import (
	"fmt"
	"io/fs"
	"strconv"
	"strings"
)

// moveIntoPlace returns the code that makes the part $_2 into the target $_1. part and target are their modes
// and owners as ls lists them. A target keeps both, and becomes executable if the local file is.
func moveIntoPlace(part, target string, local fs.FileMode) string {
	listed, owner, _ := strings.Cut(target, " ")
	mode, execute := "'=rw'", ":"
	switch {
	case len(listed) >= len("-rwxrwxrwx"):
		mode = strconv.FormatUint(uint64(modeFromListing(listed)), 8)
	case local&0o044 == 0:
		mode = "600"
	}
	if local&0o100 != 0 && !strings.ContainsAny(listed, "xst") {
		execute = `chmod +x "$_2"`
	}
	if listed == "?" { // There is no ls.
		return `cat "$_2" >"$_1"`
	}
	move := fmt.Sprintf(`chmod %s "$_2"&&%s&&mv -f "$_2" "$_1"`, mode, execute)
	if listed == "-" || strings.HasSuffix(part, " "+owner) {
		return move
	}
	// Only root can give a file away. Anyone else has to write into the old one.
	return fmt.Sprintf(`if chown %s "$_2" 2>/dev/null;then %s;else cat "$_2" >"$_1";fi`, quote(owner), move)
}

// modeFromListing reads a mode such as -rwsr-x---.
func modeFromListing(listed string) (mode uint32) {
	for i, letter := range []byte(listed[1:10]) {
		if letter >= 'a' {
			mode |= 0o400 >> i
		}
		if strings.IndexByte("sStT", letter) >= 0 {
			mode |= 0o4000 >> (i / 3)
		}
	}
	return mode
}
