package record

import (
	"cmp"
	"os"
	"path/filepath"
)

// SameTarget reports whether replacements for two paths would end in one file. That need not exist yet.
func SameTarget(a, b string) bool {
	folderA, nameA := filepath.Split(followLinks(a))
	folderB, nameB := filepath.Split(followLinks(b))
	return sameFile(a, b) || nameA == nameB && sameFile(cmp.Or(folderA, "."), cmp.Or(folderB, "."))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
