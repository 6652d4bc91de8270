package device

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Secret is a password, which may be empty. The user is asked for one that is not Known.
type Secret struct {
	Text  string
	Known bool
}

func (d *Device) ask(question string, echo bool) (answer string, err error) {
	err = d.link.retry(func(ctx context.Context) (err error) {
		answer, err = d.o.Ask(ctx, question, echo)
		return err
	})
	return answer, err
}

func (d *Device) sendName() (err error) {
	if d.o.User == "" && d.o.Ask != nil {
		if d.o.User, err = d.ask("User name: ", true); err != nil {
			return err
		}
	}
	if d.o.User == "" {
		return errors.New("the device asks for a user name; give it with -l")
	}
	return d.link.send(keys{text: d.o.User, enter: true, reason: "the user's name"})
}

func (d *Device) sendPassword() error {
	return d.sendSecret(&d.Password, "Password", "$GOTELNET_PASSWORD or password-command")
}

func (d *Device) sendEnablePassword() error {
	return d.sendSecret(&d.EnablePassword, "Enable password", "$GOTELNET_ENABLE_PASSWORD")
}

// sendSecret types a password. One that the user has to type is kept for a reconnection.
func (d *Device) sendSecret(secret *Secret, what, sources string) (err error) {
	name := strings.ToLower(what)
	switch {
	case secret.Known:
	case d.o.Ask == nil:
		return fmt.Errorf("the device asks for the %s, and stdin is no terminal; set %s", name, sources)
	default:
		if secret.Text, err = d.ask(what+": ", false); err != nil {
			return err
		}
		secret.Known = true
	}
	d.Filter.Hide(secret.Text)
	d.echoMayCome = true
	inTrace := strings.ToUpper(strings.ReplaceAll(name, " ", "-"))
	return d.link.send(keys{text: secret.Text, enter: true, reason: "the " + name, secret: inTrace})
}

// secretAnswer stands in the trace for a reply by --answer to a request for a secret.
const secretAnswer = "SECRET-ANSWER"

// noteAnswer comes before an answer is typed. It has one that is secret treated as a password is.
func (d *Device) noteAnswer(answer keys) {
	if answer.secret == "" {
		return
	}
	secret := strings.TrimSuffix(answer.text, "\n")
	if !slices.Contains(d.secretAnswers, secret) {
		d.secretAnswers = append(d.secretAnswers, secret)
	}
	d.Filter.Hide(secret)
	d.echoMayCome = true
}

// withoutSecrets masks the passwords, in case the device has repeated one.
func (d *Device) withoutSecrets(shown string) string { return d.mask(shown, d.echoMayCome) }

// mask leaves a password that could be an ordinary word, unless it may be an echo. A gap in a well-known
// message would give it away.
func (d *Device) mask(shown string, mayBeEcho bool) string {
	for _, secret := range append([]string{d.Password.Text, d.EnablePassword.Text, d.ShareCode}, d.secretAnswers...) {
		const longestWord = 11
		isWord := len(secret) <= longestWord && strings.Trim(secret, "abcdefghijklmnopqrstuvwxyz") == ""
		switch {
		case !isWord && len(secret) > len("1234"):
			shown = strings.ReplaceAll(shown, secret, "...")
		case secret != "" && mayBeEcho && strings.Contains(shown, secret): // A trace spells a line end as \r or \n.
			word := regexp.MustCompile(`(^|[^\pL\pN]|\\[rn])` + regexp.QuoteMeta(strings.ToValidUTF8(secret, "")) + `($|[^\pL\pN])`)
			shown = word.ReplaceAllString(shown, "$1...$2")
		}
	}
	return shown
}
