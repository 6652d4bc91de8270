package client

import "gotelnet/client/internal/charset"

// Encoding returns the usual name of the character set in use, or "" if bytes
// pass untouched because none was chosen.
func (s *Session) Encoding() string {
	if set := s.view.Load().encoding; set != nil {
		return set.Name()
	}
	return ""
}

// encodingChoice follows whichever of the user and the server chose last.
type encodingChoice struct {
	users string
	set   *charset.Set
}

func (c *encodingChoice) update(users string) *charset.Set {
	if users != c.users {
		c.users, c.set = users, charset.Find(users)
	}
	return c.set
}

// LookupEncoding returns the usual name for any spelling of a character set.
func LookupEncoding(name string) (usual string, ok bool) {
	if set := charset.Find(name); set != nil {
		return set.Name(), true
	}
	return "", false
}

// Encodings returns the usual name of each character set that Config.Encoding takes.
func Encodings() []string { return charset.Names() }

// CanEncode reports whether a character set has every character of text. It is true if the
// name is empty, because text then passes untouched.
func CanEncode(encoding, text string) bool {
	var converter charset.Converter
	converter.Encode(charset.Find(encoding), []byte(text))
	return !converter.Replaced()
}
