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

// Converter converts text as a Session does, for text that travels in some wrapping. The zero value
// changes nothing.
type Converter struct {
	set     *charset.Set
	in, out charset.Converter
}

// NewConverter returns the Converter for a character set. For UTF-8 that is the zero value.
func NewConverter(encoding string) Converter {
	if set := charset.Find(encoding); set != charset.Find("UTF-8") {
		return Converter{set: set}
	}
	return Converter{}
}

// Encode converts from UTF-8. The result is valid until the next call.
func (c *Converter) Encode(p []byte) []byte { return c.out.Encode(c.set, p) }

// Decode converts to UTF-8, however the text is split. The result is valid until the next call.
func (c *Converter) Decode(p []byte) []byte { return c.in.Decode(c.set, p) }
