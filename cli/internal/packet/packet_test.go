package packet

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"
	"time"

	"github.com/ndnroam/ndnroam/internal/fixture"
)

func element(typ byte, text string) []byte {
	value, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return append([]byte{typ, byte(len(value))}, value...)
}

const name = "0703080141"

func TestInterests(t *testing.T) {
	const refused = ""
	for came, goesOn := range map[string]string{
		name:                                     name + "0a0400000000",
		name + "2100 1200 0a0401020304 0c0203e8": name + "2100 1200 0a0401020304 0c0203e8",
		name + "1200 0c0164 220105 2401ff":       name + "1200 0a0400000000 0c0164 220104 2401ff",
		name + "0a0401020304 fc01aa":             name + "0a0401020304 fc01aa", // unknown, and not critical
		name + "0a0401020304 2400 220105":        name + "0a0401020304 2400 220105",
		name + "fb00":                            refused,
		name + "0900":                            refused,
		name + "1200 2100":                       refused,
		name + "0a020102":                        refused,
		name + "0c03010203":                      refused,
		"0700":                                   refused,
		"2100" + name:                            refused,
	} {
		var i Interest
		err := i.Parse(element(5, came))
		wasRefused := err != nil
		wantRefused := goesOn == refused
		if wasRefused != wantRefused {
			t.Errorf("%s: error %v", came, err)
		} else if !wasRefused {
			got := hex.EncodeToString(i.AppendForwarded(nil))
			want := hex.EncodeToString(element(5, goesOn))
			fixture.Equal(t, came, got, want)
		}
	}
}

func TestData(t *testing.T) {
	const signature = "16031b0100 1700"
	const refused = -1
	for fields, freshness := range map[string]time.Duration{
		name + signature: 0,
		name + "1407 180100 190201f4 1501aa" + signature: 500 * time.Millisecond,
		name + "1402 8000 8200" + signature:              0,
		name + "1402 8100" + signature:                   refused,
		name + "1501aa":                                  refused,
	} {
		var d Data
		if err := d.Parse(element(6, fields)); err != nil {
			d.Freshness = refused
		}
		fixture.Equal(t, fields, d.Freshness, freshness)
	}
}

func FuzzPackets(f *testing.F) {
	f.Add(element(5, name+"1200 0c0164 220105 2401ff"))
	f.Add(element(6, name+"1407 180100 190201f4 1501aa 16031b0100 1700"))
	f.Fuzz(func(t *testing.T, wire []byte) {
		var d Data
		if err := d.Parse(wire); err == nil && d.Freshness < 0 {
			t.Fatalf("freshness %v", d.Freshness)
		}

		var came, next Interest
		if err := came.Parse(wire); err != nil {
			return
		}
		fixture.Check(t, next.Parse(came.AppendForwarded(nil)))
		sameRequest := bytes.Equal(next.Name, came.Name) && next.Lifetime == came.Lifetime
		countedTheHop := came.HopLimit <= 0 || next.HopLimit == came.HopLimit-1
		if !next.HasNonce || !sameRequest || !countedTheHop {
			t.Fatalf("%+v goes on as %+v", came, next)
		}
	})
}

func TestTheFinalBlockIdGivesTheNumberOfSegments(t *testing.T) {
	const signature = "16031b0100 1700"
	for metaInfo, segments := range map[string]int{
		"1405 1a03 32010c":   13,
		"1406 1a04 32020100": 257,
		"1405 1a03 08010c":   0, // a generic component
		"1402 1a00":          0,
	} {
		var d Data
		fixture.Check(t, d.Parse(element(6, name+metaInfo+signature)))
		fixture.Equal(t, metaInfo, d.Segments, segments)
	}
}
