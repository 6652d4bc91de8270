package text

import (
	"bytes"
	"regexp"
)

// These concern a command that lists something, and what may come in place of the listing.
var (
	// ListsConfiguration is a command whose output is a backup.
	ListsConfiguration = newShape(
		`^\s*(do |run )?(sh(ow?)?|dis(p(lay)?)?) [^|]*(conf|\brun|\bstart|\bcur|\bsaved)`,
		`^\s*(more|cat) [^|]*(conf|\.cfg\b)`,
		`^\s*wr(ite)? t`,
		`^\s*(/[\w/ -]*[ /]|/)?export( [\w =-]*)?$`,
		`\b(conf\w*|uci|nvram) (show|dump|export)\b`,
	)
	// ListingHeading is a line that a device prints above its configuration, and that is no command.
	ListingHeading = newShape(`^(building configuration\.*|current configuration ?:( *\d+ bytes)?)\s*$`)

	// turnsAway is how a device puts off a command that is in order.
	turnsAway = newShape(`^\W*([\w:,']+ ){0,8}(is busy|(please )?(try|retry) (it )?(again|later))\b`)
	asNotice  = newShape(
		`^\s*%`,
		`\b(please|busy|try again|in progress|not (yet )?(ready|available)|unavailable|locked|timed? ?out|denied)\b`,
		`^\W*(no|nothing)\b.*\b(found|present|available|exists?|to (show|display))\b`,
	)
)

// MaxNotice is the most bytes that output can have and still be only a notice.
const MaxNotice = ShortReply * MaxLine

// IsOnlyNotice reports whether output is empty, or has only a few lines that read as a notice or a heading. A line
// that allow matches is data. allow may be nil.
func IsOnlyNotice(output []byte, allow *regexp.Regexp) bool {
	if len(output) > MaxNotice {
		return false
	}
	notices := 0
	for whole := range bytes.Lines(output) {
		line := string(bytes.TrimRight(whole, " \r\n"))
		switch {
		case allow != nil && allow.MatchString(line):
			return false
		case IsBlank(line), ListingHeading.In(line):
		case readsAsNotice(line):
			notices++
		default:
			return false
		}
	}
	return notices <= ShortReply
}

func readsAsNotice(line string) bool {
	if isData.In(line) || plainValue.In(line) || assignment.In(line) {
		return false
	}
	return asNotice.In(line) || isNotice.In(line) || beginsAsComplaint.In(line) || refusesChange.In(line)
}
