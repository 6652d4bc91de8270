package client

import "slices"

// origin tells the sender what kind of bytes it is given.
type origin uint8

const (
	fromUser   origin = iota // Flush waits for these
	fromData                 // likewise, and Unsent counts them
	fromEngine               // replies, which count against maxReplies
	fromSynch                // one byte of urgent data
)

type chunk struct {
	data           []byte
	replies, input int // how much of data is fromEngine, and fromData
	urgent         bool
}

// sender writes to the connection in order, without ever blocking its caller.
// What the socket takes at once is written on the spot; the rest is queued for
// a goroutine that lasts until the queue is empty. The Session's lock guards it.
type sender struct {
	conn  *Conn
	mu    *monitor
	spawn func(func())
	drain func() // the method value, made once

	queue                []chunk
	spare                [][]byte
	draining             bool
	pending              int // bytes queued or being written
	replies              int // of which replies
	written              int64
	inputEnd             int64 // the value of written once the user's last byte has gone
	input                int   // of pending, what is fromData; after a failure, what was lost
	dataEnd              int64 // the Conn's count of bytes sent, once the last of those had gone
	lastText             span  // in the same count, the last write that held more than line ends
	sentAtEnd, heldAtEnd int64 // the Conn's counts, just before it was closed
	err                  error
}

func (w *sender) init(conn *Conn, mu *monitor, spawn func(func())) {
	w.conn, w.mu, w.spawn, w.drain = conn, mu, spawn, w.writeQueue
}

func (w *sender) send(p []byte, from origin) {
	if from == fromData {
		w.input += len(p)
	}
	if len(p) == 0 || w.err != nil {
		return
	}
	if from != fromEngine {
		w.inputEnd = w.written + int64(w.pending+len(p))
	}
	if !w.draining {
		n, err := w.conn.tryWrite(p, from == fromSynch)
		if err != nil {
			w.fail(err)
			return
		}
		w.written += int64(n)
		if from == fromData {
			w.wroteInput(p[:n], n)
		}
		p = p[n:]
	}
	for len(p) > 0 {
		p = p[w.enqueue(p, from):]
	}
	if w.pending > 0 && !w.draining {
		w.draining = true
		w.spawn(w.drain)
	}
}

// enqueue adds as much of p as fits one chunk.
func (w *sender) enqueue(p []byte, from origin) int {
	last := len(w.queue) - 1
	if last < 0 || from == fromSynch || w.queue[last].urgent || len(w.queue[last].data) == chunkSize {
		var data []byte
		if n := len(w.spare); n > 0 {
			data, w.spare = w.spare[n-1], w.spare[:n-1]
		} else {
			data = make([]byte, 0, chunkSize)
		}
		w.queue = append(w.queue, chunk{data: data, urgent: from == fromSynch})
		last++
	}
	c := &w.queue[last]
	n := min(len(p), chunkSize-len(c.data))
	c.data = append(c.data, p[:n]...)
	w.pending += n
	if from == fromData {
		c.input += n
	}
	if from == fromEngine {
		c.replies += n
		w.replies += n
	}
	return n
}

func (w *sender) writeQueue() {
	for c, ok := w.next(chunk{}, nil); ok; {
		c, ok = w.next(c, w.conn.write(c.data, c.urgent))
	}
}

// next accounts for the chunk just written and takes another.
func (w *sender) next(done chunk, err error) (c chunk, ok bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if err != nil {
		w.fail(err)
	} else {
		w.wroteInput(done.data, done.input) // even if the Session has ended meanwhile
	}
	defer w.mu.changed.Broadcast()
	if w.err == nil && done.data != nil {
		w.written += int64(len(done.data))
		w.pending -= len(done.data)
		w.replies -= done.replies
		if len(w.spare) < maxSpare {
			w.spare = append(w.spare, done.data[:0])
		}
	}
	w.draining = len(w.queue) > 0
	if w.draining {
		c = w.queue[0]
		w.queue = slices.Delete(w.queue, 0, 1)
	}
	return c, w.draining
}

// fail drops the queue and refuses all that follows.
func (w *sender) fail(err error) {
	if w.err == nil {
		w.err = err
	}
	w.queue, w.pending, w.replies = nil, 0, 0
	w.mu.changed.Broadcast()
}

// wroteInput accounts for a write of p, of which n bytes were input.
func (w *sender) wroteInput(p []byte, n int) {
	if n == 0 {
		return
	}
	w.input -= n
	w.dataEnd = w.conn.sent.Load()
	if ends := trailingLineEnds(p); ends < len(p) {
		w.lastText = span{end: w.dataEnd - int64(ends), size: len(p)}
	}
}

// unconfirmed returns how many bytes, up to the last of the input, the peer never acknowledged.
func (w *sender) unconfirmed() int {
	if w.dataEnd == 0 {
		return 0
	}
	afterInput := max(w.sentAtEnd-w.dataEnd, 0)
	return int(max(w.heldAtEnd-afterInput, 0))
}
