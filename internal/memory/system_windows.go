package memory

import (
	"syscall"
	"unsafe"
)

// memoryStatus is Windows's MEMORYSTATUSEX.
type memoryStatus struct {
	length        uint32
	_             uint32
	totalPhysical uint64
	_             [6]uint64
}

func systemLimits() []Limit {
	query := syscall.NewLazyDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if query.Find() != nil {
		return nil
	}
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	succeeded, _, _ := query.Call(uintptr(unsafe.Pointer(&status)))
	if succeeded == 0 {
		return nil
	}
	return []Limit{limitOfMachine(Bytes(status.totalPhysical))}
}
