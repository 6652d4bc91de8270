package device

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
)

func (o *Options) userName(ctx context.Context) (_ string, err error) {
	if o.User == "" && o.Ask != nil {
		o.User, err = o.Ask(ctx, "User name: ", true)
	}
	if o.User == "" {
		return "", cmp.Or(err, errors.New("the device asks for a user name; give it with -l"))
	}
	return o.User, nil
}

// secret returns a password. One that the user has to type is kept for a reconnection.
func (d *Device) secret(ctx context.Context, o *Options, secret *Secret, what, sources string) (_ string, err error) {
	switch {
	case secret.Known:
	case o.Ask == nil:
		return "", fmt.Errorf("the device asks for the %s, and stdin is no terminal; set %s", strings.ToLower(what), sources)
	default:
		if secret.Text, err = o.Ask(ctx, what+": ", false); err != nil {
			return "", err
		}
		secret.Known = true
	}
	d.Filter.Hide(secret.Text)
	return secret.Text, nil
}
