package session

import (
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/client"
	"gotelnet/cmd/gotelnet/internal/dev/rig"
	"gotelnet/cmd/gotelnet/internal/report"
	"gotelnet/negotiation"
)

func TestASerialRequestThatIsNotAnsweredFails(t *testing.T) {
	for greeting, want := range map[string]string{"": "add --negotiate", rig.Telnet("WILL SGA"): "has not answered"} {
		synctest.Test(t, func(t *testing.T) {
			near, far := net.Pipe()
			c := &Connection{
				Session:  client.NewSession(near, io.Discard, client.Config{}),
				failures: new(report.Failures),
			}
			defer func() { _ = c.Close() }()
			go func() { _, _ = io.Copy(io.Discard, far) }()
			c.Start()
			_, _ = io.WriteString(far, greeting)
			c.SetSerial([]negotiation.SerialSetting{{Property: negotiation.SerialSpeed, Value: 9600}})
			start := time.Now()
			rig.Check(t, c.AwaitSerial(t.Context()))
			rig.Equal(t, "wait", time.Since(start), serialTimeout)
			rig.Contains(t, c.failures.First().Error(), want)
		})
	}
}
