package settings

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gotelnet/negotiation"
)

// In each list, a word's index plus one is its value in RFC 2217.
var (
	parities = []string{"n", "o", "e", "m", "s"}
	stopBits = []string{"1", "2", "1.5"}
	flows    = []string{"none", "xonxoff", "rtscts"}
)

// ParseSerial reads a speed, a framing such as 8n1 and a kind of flow control,
// any of them, in any order. The last of each kind counts.
func ParseSerial(s string) ([]negotiation.SerialSetting, error) {
	var values [negotiation.SerialFlow + 1]int
	for _, part := range strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return r == ',' || r == ' ' }) {
		speed, err := strconv.ParseUint(part, 10, 31)
		switch {
		case err == nil && speed > 0:
			values[negotiation.SerialSpeed] = int(speed)
		case slices.Contains(flows, part):
			values[negotiation.SerialFlow] = slices.Index(flows, part) + 1
		case len(part) >= 3 && part[0] >= '5' && part[0] <= '8' &&
			slices.Contains(parities, part[1:2]) && slices.Contains(stopBits, part[2:]):
			values[negotiation.SerialDataBits] = int(part[0] - '0')
			values[negotiation.SerialParity] = slices.Index(parities, part[1:2]) + 1
			values[negotiation.SerialStopBits] = slices.Index(stopBits, part[2:]) + 1
		default:
			return nil, fmt.Errorf("%q is not a speed such as 115200, a framing such as 8n1, or none, xonxoff or rtscts", part)
		}
	}
	var port []negotiation.SerialSetting
	for property, value := range values {
		if value != 0 {
			port = append(port, negotiation.SerialSetting{Property: negotiation.SerialProperty(property), Value: uint32(value)})
		}
	}
	return port, nil
}

func showSerial(port []negotiation.SerialSetting) string {
	var text string
	for _, s := range port {
		switch s.Property {
		case negotiation.SerialParity:
			text += parities[s.Value-1]
		case negotiation.SerialStopBits:
			text += stopBits[s.Value-1]
		case negotiation.SerialFlow:
			text += "," + flows[s.Value-1]
		default:
			text += fmt.Sprint(",", s.Value)
		}
	}
	return strings.TrimPrefix(text, ",")
}
