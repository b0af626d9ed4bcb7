package tracetest

import (
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// A Vehicle is one entity of a GTFS-Realtime feed. What is zero is left out.
type Vehicle struct {
	Entity, ID, Label, Trip, Route string
	Lat, Lon                       float32
	Timestamp                      uint64
}

// A message is protobuf being written.
type message []byte

func (m message) with(number protowire.Number, content []byte) message {
	if len(content) == 0 {
		return m
	}
	return protowire.AppendBytes(protowire.AppendTag(m, number, protowire.BytesType), content)
}

func (m message) withNumber(number protowire.Number, x uint64) message {
	if x == 0 {
		return m
	}
	return protowire.AppendVarint(protowire.AppendTag(m, number, protowire.VarintType), x)
}

func (m message) withFloat(number protowire.Number, x float32) message {
	if x == 0 {
		return m
	}
	return protowire.AppendFixed32(protowire.AppendTag(m, number, protowire.Fixed32Type), math.Float32bits(x))
}

// Poll returns a FeedMessage as protobuf, by the numbers in gtfs-realtime.proto.
func Poll(timestamp uint64, vehicles ...Vehicle) string {
	var empty message
	feed := empty.with(1, empty.with(1, []byte("2.0")).withNumber(3, timestamp))
	for _, v := range vehicles {
		position := empty.
			with(1, empty.with(1, []byte(v.Trip)).with(5, []byte(v.Route))).
			with(2, empty.withFloat(1, v.Lat).withFloat(2, v.Lon)).
			withNumber(5, v.Timestamp).
			with(8, empty.with(1, []byte(v.ID)).with(2, []byte(v.Label)))
		feed = feed.with(2, empty.with(1, []byte(v.Entity)).with(4, position))
	}
	return string(feed)
}
