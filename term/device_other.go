//go:build netbsd || openbsd || solaris

package term

import "errors"

// deviceBehind leaves Device to go by stdin.
func deviceBehind(int) (major, minor uint32, err error) { return 0, 0, errors.ErrUnsupported }
