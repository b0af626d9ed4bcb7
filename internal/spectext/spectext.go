// Package spectext edits SPECs as text.
package spectext

import (
	"slices"
	"strings"
)

// Parts returns the name of each part of a SPEC: the admitter and the evictor, or the whole policy.
func Parts(spec string) (names []string) {
	for _, part := range Split(spec) {
		name, _, _ := strings.Cut(part, ":")
		names = append(names, strings.ToLower(strings.TrimSpace(name)))
	}
	return names
}

// AnyHas reports whether any of some SPECs has a part of that name.
func AnyHas(specs []string, name string) bool {
	return slices.ContainsFunc(specs, func(spec string) bool { return slices.Contains(Parts(spec), name) })
}

// Split splits at each plus sign that is not part of a number such as 1e+3.
func Split(spec string) []string {
	var parts []string
	for part := range strings.SplitSeq(spec, "+") {
		if len(parts) > 0 && startsWithDigit(part) {
			parts[len(parts)-1] += "+" + part
		} else {
			parts = append(parts, part)
		}
	}
	return parts
}

func startsWithDigit(text string) bool {
	return text != "" && '0' <= text[0] && text[0] <= '9'
}

// With returns the SPEC with a key of its part of that name set or, for an empty value, left at its default.
func With(spec, name, key, value string) string {
	parts := Split(spec)
	i := slices.Index(Parts(spec), name)
	if i < 0 {
		return spec
	}

	pairs := otherPairs(parts[i], key)
	if value != "" {
		pairs = append(pairs, key+"="+value)
	}
	slices.Sort(pairs)

	part := name + ":" + strings.Join(pairs, ",")
	parts[i] = strings.TrimSuffix(part, ":")
	return strings.Join(parts, "+")
}

// Sets reports whether a SPEC gives a value to a key of its part of that name.
func Sets(spec, name, key string) bool {
	i := slices.Index(Parts(spec), name)
	if i < 0 {
		return false
	}
	part := Split(spec)[i]
	return len(otherPairs(part, key)) < len(otherPairs(part, ""))
}

// otherPairs returns the key=value pairs of a part, except those with one key.
func otherPairs(part, key string) []string {
	var others []string
	_, given, _ := strings.Cut(part, ":")
	for pair := range strings.SplitSeq(given, ",") {
		itsKey, _, _ := strings.Cut(pair, "=")
		sameKey := strings.EqualFold(strings.TrimSpace(itsKey), key)
		if pair != "" && !sameKey {
			others = append(others, pair)
		}
	}
	return others
}
