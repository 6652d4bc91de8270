package shell

import (
	"os"
	"slices"
	"strings"
)

// The variables that hold the secrets of a login.
const (
	PasswordVariable  = "GOTELNET_PASSWORD"
	EnableVariable    = "GOTELNET_ENABLE_PASSWORD"
	ShareCodeVariable = "GOTELNET_SHARE_CODE"
)

// Environ returns the environment for another program: this one's, less those secrets. Every command that
// this package makes has it.
func Environ() []string {
	return slices.DeleteFunc(os.Environ(), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		name = strings.ToUpper(name) // Windows ignores the letter case of a name.
		return name == PasswordVariable || name == EnableVariable || name == ShareCodeVariable
	})
}
