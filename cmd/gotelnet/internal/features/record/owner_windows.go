package record

import "os"

// canReplace reports whether a new file can take the place of an old one.
func canReplace(*os.File, os.FileInfo) bool { return true }
