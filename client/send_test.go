package client

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gotelnet/negotiation"
)

func TestALackingCharacterIsReportedOnce(t *testing.T) {
	told := 0
	for _, onLacking := range []func(string){nil, func(string) { told++ }} {
		withServer(t, Config{Encoding: "latin1", OnLacking: onLacking}, func(t *testing.T, p *pair) {
			p.types("中")
			p.types("中")
			same(t, p.sent.take(), "??")
		})
	}
	same(t, told, 1)
}

func TestAConverterUsesItsCharacterSet(t *testing.T) {
	for encoding, want := range map[string]string{"cp437": "é", "UTF-8": "\x82", "": "\x82"} {
		converter := NewConverter(encoding)
		same(t, string(converter.Decode([]byte("\x82"))), want)
	}
}

func TestSendingNothingIsNoInput(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		must(t, p.Send(nil, false))
		p.serverSays(will(negotiation.Echo))
		must(t, p.Close())
		same(t, p.Ending().HadInput, false)
		same(t, p.Ending().SentBytes, true)
	})
}

func TestUnreadRepliesAreNeitherWaitedForNorLostInput(t *testing.T) {
	withDeafServer(t, Config{}, func(t *testing.T, p *pair) {
		p.serverSays(will(negotiation.Echo))
		p.Configure(Config{})
		must(t, p.Flush(t.Context()))
		must(t, p.Close())
		same(t, p.Lost(), 0)
	})
}

func TestOnlyInputCanBeUnconfirmed(t *testing.T) {
	w := sender{conn: new(Conn), sentAtEnd: 9, heldAtEnd: 10}
	w.conn.sent.Store(9)
	w.wroteInput([]byte(do(negotiation.Echo)), 0)
	same(t, w.unconfirmed(), 0)
}

func TestTheUrgentByteOfASynchIsQueuedByItself(t *testing.T) {
	var w sender
	w.enqueue([]byte("before"), fromData)
	w.enqueue([]byte{byte(negotiation.IAC)}, fromSynch)
	w.enqueue([]byte("after"), fromData)
	same(t, len(w.queue), 3)
	same(t, w.queue[1].urgent && len(w.queue[1].data) == 1, true)
}

func TestWrittenChunksAreUsedAgain(t *testing.T) {
	withServer(t, Config{}, func(t *testing.T, p *pair) {
		for range 3 {
			p.types("x")
			p.sent.take()
		}
		same(t, len(p.sender.spare), 1)
	})
}

func TestNothingIsQueuedOnceTheSessionHasEnded(t *testing.T) {
	withDeafServer(t, Config{}, func(t *testing.T, p *pair) {
		must(t, p.Close())
		is(t, p.Type([]byte("late")), ErrClosed)
		same(t, p.backlog(), 0)
	})
}

var nop = command(negotiation.NOP)

func TestKeepAlivesGoOnlyToATelnetServer(t *testing.T) {
	withServer(t, Config{KeepAlive: time.Second}, func(t *testing.T, p *pair) {
		time.Sleep(time.Minute)
		same(t, p.sent.take(), "")
		p.serverSays(will(negotiation.Echo))
		p.Configure(Config{KeepAlive: 10 * time.Second})
		time.Sleep(25 * time.Second)
		same(t, p.sent.take(), do(negotiation.Echo)+nop+nop)
	})
}

func TestKeepAlivesDoNotPileUp(t *testing.T) {
	withDeafServer(t, Config{KeepAlive: time.Second}, func(t *testing.T, p *pair) {
		p.serverSays(will(negotiation.Echo))
		time.Sleep(time.Minute)
		synctest.Wait()
		p.listen()
		same(t, p.sent.take(), do(negotiation.Echo))
	})
}

func TestTheTextIsOfferedIfTheServerIgnoresTheNumber(t *testing.T) {
	profile := negotiation.Profile{TTYLoc: new(negotiation.TTYLocNumber), Location: "Lab", OfferLocation: true}
	withServer(t, Config{Profile: profile}, func(t *testing.T, p *pair) {
		p.serverSays(will(negotiation.Echo))
		same(t, strings.Contains(p.sent.take(), will(negotiation.SendLocation)), false)
		time.Sleep(negotiationTimeout)
		same(t, p.sent.take(), will(negotiation.SendLocation))
	})
}
