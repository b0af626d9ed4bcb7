//go:build cgo

package memory

const usesCgo = true
