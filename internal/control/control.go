// Package control encodes the control messages of the policies in this module.
package control

import (
	"time"

	"github.com/ndnroam/ndnroam/ndncache"
)

// A Kind is the first byte of a message. Each is listed once, here, so that a
// node never takes another policy's message for its own.
type Kind byte

// The kinds of message.
const (
	Neighbours Kind = iota + 1 // egobetw

	StationAlive // ocp and grims
	Report
	RelayedReport
	Thresholds // ocp
	Orders     // grims

	Mandates // qcr

	Route // enroute
	Keep
	Parked
	Gone

	Request // exchange
	Offer
	Accept

	Digest // roam
)

// SlotOf returns the number of the slot that a time is in. Slots start at multiples of their length.
func SlotOf(now ndncache.Time, length time.Duration) (number uint64, start ndncache.Time) {
	number = uint64(max(0, now)) / uint64(length)
	return number, ndncache.Time(number * uint64(length))
}

// KindOf returns a message's kind, or 0 if it is empty.
func KindOf(message []byte) Kind {
	if len(message) == 0 {
		return 0
	}
	return Kind(message[0])
}
