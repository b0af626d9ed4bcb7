package cli

import (
	"fmt"
	"time"

	"github.com/ndnroam/ndnroam/internal/settings"
)

// A length is a length of time, which may be given in plain seconds.
type length time.Duration

func (l *length) UnmarshalText(text []byte) error {
	duration, err := settings.Duration(string(text))
	if err != nil {
		return fmt.Errorf("%q is not %w", text, err)
	}
	*l = length(duration)
	return nil
}

// text returns "" for a flag that was not given.
func (l length) text() string {
	if l == 0 {
		return ""
	}
	return time.Duration(l).String()
}
