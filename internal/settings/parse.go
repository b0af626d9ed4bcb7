package settings

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// parse sets a plain value. Its error says what was wanted.
func parse(v reflect.Value, text string) error {
	if v.Kind() == reflect.String {
		v.SetString(text)
		return nil
	}

	text = strings.TrimSpace(text)
	switch {
	case v.Type() == reflect.TypeFor[time.Duration]():
		d, err := Duration(text)
		v.SetInt(int64(d))
		return err
	case v.Kind() == reflect.Bool:
		b, err := strconv.ParseBool(text)
		v.SetBool(b)
		return wanted(err, "true or false")
	case v.CanInt():
		n, err := strconv.ParseInt(text, 10, v.Type().Bits())
		v.SetInt(n)
		return wanted(err, "a whole number")
	case v.CanUint():
		n, err := strconv.ParseUint(text, 10, v.Type().Bits())
		v.SetUint(n)
		return wanted(err, "a whole number from 0 up")
	}
	x, err := strconv.ParseFloat(text, 64)
	v.SetFloat(x)
	return wanted(err, "a number such as 0.5, with no unit")
}

// Duration reads "1m30s" or a plain number of seconds.
func Duration(text string) (time.Duration, error) {
	const mostSeconds = 9e9 // about what a time.Duration holds
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(seconds) < mostSeconds {
		return time.Duration(math.Round(seconds * float64(time.Second))), nil
	}
	d, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
	return d, wanted(err, `a length of time such as "2s", "500ms" or "1h"`)
}

// wanted replaces a parser's error by what should have been given.
func wanted(err error, what string) error {
	if err != nil {
		return errors.New(what)
	}
	return nil
}
