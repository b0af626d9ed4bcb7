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

// Split splits at each plus sign that is not part of a number such as 1e+3.
func Split(spec string) []string {
	var parts []string
	for part := range strings.SplitSeq(spec, "+") {
		if len(parts) > 0 && part != "" && '0' <= part[0] && part[0] <= '9' {
			parts[len(parts)-1] += "+" + part
		} else {
			parts = append(parts, part)
		}
	}
	return parts
}

// With returns the SPEC with a key of its part of that name set or, for an empty value, left at its default.
func With(spec, name, key, value string) string {
	parts := Split(spec)
	i := slices.Index(Parts(spec), name)
	if i < 0 {
		return spec
	}
	_, given, _ := strings.Cut(parts[i], ":")
	pairs := slices.DeleteFunc(strings.Split(given, ","), func(pair string) bool {
		other, _, _ := strings.Cut(pair, "=")
		return pair == "" || strings.EqualFold(strings.TrimSpace(other), key)
	})
	if value != "" {
		pairs = append(pairs, key+"="+value)
	}
	slices.Sort(pairs)
	parts[i] = strings.TrimSuffix(name+":"+strings.Join(pairs, ","), ":")
	return strings.Join(parts, "+")
}
