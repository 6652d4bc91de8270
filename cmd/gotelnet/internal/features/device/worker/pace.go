package worker

import (
	"math/bits"
	"time"
)

// These bound how many bytes of a file one request of a get asks for.
const smallestPiece, largestPiece = 1 << 8, 1 << 19

const (
	// slowPayload is the most that a piece sends on a slow link. Noise costs a whole piece, and a run
	// that is stopped has to wait for its end.
	slowPayload  = 20 << 10
	firstPayload = 8 << 10
	// firstShare is the share of its size that a file is expected to keep under gzip.
	firstShare = 0.25
	// restingPieces is how many pieces go without gzip after one that it has not shrunk.
	restingPieces = 16
	// block is what dd reads at a time, where it can.
	block = 4 << 10
)

// pace chooses the size of each piece of a get, and whether it is compressed. Pieces grow until one takes about
// a second, and shrink when the line is noisy.
type pace struct {
	payload int64   // how much the next piece should send
	share   float64 // the last compressed piece's size, over its size in the file
	resting int     // how many more pieces go without gzip
	isNoisy bool
}

func newPace() pace { return pace{payload: firstPayload, share: firstShare} }

func (p *pace) packs() bool { return p.resting == 0 }

// next returns the piece at an offset, as dd's block size and count.
func (p *pace) next(at int64) (size, count int64) {
	length := p.payload
	if p.packs() {
		length = int64(float64(length) / p.share)
	}
	length = min(max(length, smallestPiece), largestPiece)
	size = min(block, int64(1)<<(bits.Len64(uint64(length))-1))
	if at%size != 0 { // A short piece brings the offset back to a whole block.
		return at & -at, 1
	}
	return size, length / size
}

// arrived takes a piece of length bytes that has sent payload bytes.
func (p *pace) arrived(length, payload int, took time.Duration) {
	if !p.packs() {
		p.resting--
	} else if p.share = float64(max(payload, 1)) / float64(max(length, 1)); p.share > 0.95 {
		p.resting = restingPieces
	}
	// A file may stop shrinking at any place, so no piece counts on too much.
	p.share = max(p.share, firstShare/2)
	grown := 4 * p.payload
	if p.isNoisy {
		grown = p.payload * 3 / 2
	}
	perSecond := float64(payload) / max(took, time.Millisecond).Seconds()
	p.payload = min(grown, max(int64(perSecond), slowPayload), largestPiece)
}

func (p *pace) damaged() { p.payload, p.isNoisy = max(p.payload/2, smallestPiece/8), true }

// stopPacking has the rest go without gzip.
func (p *pace) stopPacking() { p.resting = -1 }
