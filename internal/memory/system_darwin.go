package memory

import (
	"encoding/binary"
	"syscall"
)

// systemLimits leaves out those of ulimit, which macOS does not hold a Go heap to.
func systemLimits() []Limit {
	value, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return nil
	}
	// Sysctl takes the number for a string, and drops its last byte if that is 0.
	var number [8]byte
	copy(number[:], value)
	return []Limit{limitOfMachine(Bytes(binary.LittleEndian.Uint64(number[:])))}
}
