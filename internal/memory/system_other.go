//go:build !linux && !darwin && !windows

package memory

// systemLimits knows of none here, which leaves GOMEMLIMIT.
func systemLimits() []Limit { return nil }
