package record

import (
	"encoding/json"
	"testing"

	"gotelnet/cmd/gotelnet/internal/dev/rig"
)

func TestRecordedTextIsValidJSON(t *testing.T) {
	var got string
	rig.Check(t, json.Unmarshal(appendJSON(nil, []byte("\x1b[m\"é\\\x00\xff\r\n")), &got))
	rig.Equal(t, "text", got, "\x1b[m\"é\\\x00\uFFFD\r\n")
}
