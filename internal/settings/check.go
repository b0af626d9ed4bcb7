package settings

import (
	"math"
	"reflect"
	"slices"

	"github.com/ndnroam/ndnroam/internal/suggest"
)

// check holds a plain value to the words or the range in its tag.
func check(v reflect.Value, tag reflect.StructTag, path string) error {
	if v.Kind() == reflect.String {
		return checkChoice(v.String(), tag, path)
	}
	return checkRange(v, tag, path)
}

func checkChoice(word string, tag reflect.StructTag, path string) error {
	choices := wordsIn(tag, "oneof")
	if len(choices) > 0 && !slices.Contains(choices, word) {
		return Errorf(path, "%.60q is not known; %s", word, suggest.Remedy(word, choices))
	}
	return nil
}

func checkRange(v reflect.Value, tag reflect.StructTag, path string) error {
	x, isNumber := number(v)
	if !isNumber {
		return nil
	}
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Errorf(path, "%v is not a finite number", v)
	}

	low, high := tag.Get("min"), tag.Get("max")
	tooSmall := low != "" && x < bound(v.Type(), low)
	tooLarge := high != "" && x > bound(v.Type(), high)
	switch {
	case !tooSmall && !tooLarge:
		return nil
	case high == "":
		return Errorf(path, "%v is too small; use %s or more", v, low)
	case low == "":
		return Errorf(path, "%v is too large; use %s or less", v, high)
	}
	return Errorf(path, "%v is out of range; use a value from %s to %s", v, low, high)
}

// bound reads an end of a range as a value of the setting's own type, such as "1ms".
func bound(t reflect.Type, text string) float64 {
	v := reflect.New(t).Elem()
	_ = parse(v, text) // the tags are constants, which a test checks
	x, _ := number(v)
	return x
}

func number(v reflect.Value) (float64, bool) {
	switch {
	case v.CanInt():
		return float64(v.Int()), true
	case v.CanUint():
		return float64(v.Uint()), true
	case v.CanFloat():
		return v.Float(), true
	}
	return 0, false
}
