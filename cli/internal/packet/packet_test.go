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
	// Each goes on as given, or is refused if nothing is.
	for came, goesOn := range map[string]string{
		name:                                     name + "0a0400000000",
		name + "2100 1200 0a0401020304 0c0203e8": name + "2100 1200 0a0401020304 0c0203e8",
		name + "1200 0c0164 220105 2401ff":       name + "1200 0a0400000000 0c0164 220104 2401ff",
		name + "0a0401020304 fc01aa":             name + "0a0401020304 fc01aa", // unknown, and not critical
		name + "0a0401020304 2400 220105":        name + "0a0401020304 2400 220105",
		name + "fb00":                            "",
		name + "0900":                            "",
		name + "1200 2100":                       "",
		name + "0a020102":                        "",
		name + "0c03010203":                      "",
		"0700":                                   "",
		"2100" + name:                            "",
	} {
		var i Interest
		if err := i.Parse(element(5, came)); (err == nil) != (goesOn != "") {
			t.Errorf("%s: error %v", came, err)
		} else if err == nil {
			fixture.Equal(t, came, hex.EncodeToString(i.AppendForwarded(nil)), hex.EncodeToString(element(5, goesOn)))
		}
	}
}

func TestData(t *testing.T) {
	const signature = "16031b0100 1700"
	for fields, freshness := range map[string]time.Duration{
		name + signature: 0,
		name + "1407 180100 190201f4 1501aa" + signature: 500 * time.Millisecond,
		name + "1402 8000 8200" + signature:              0,
		name + "1402 8100" + signature:                   -1,
		name + "1501aa":                                  -1,
	} {
		var d Data
		if d.Parse(element(6, fields)) != nil {
			d.Freshness = -1
		}
		fixture.Equal(t, fields, d.Freshness, freshness)
	}
}

func FuzzPackets(f *testing.F) {
	f.Add(element(5, name+"1200 0c0164 220105 2401ff"))
	f.Add(element(6, name+"1407 180100 190201f4 1501aa 16031b0100 1700"))
	f.Fuzz(func(t *testing.T, wire []byte) {
		var d Data
		if d.Parse(wire) == nil && d.Freshness < 0 {
			t.Fatalf("freshness %v", d.Freshness)
		}
		var came, next Interest
		if came.Parse(wire) == nil {
			fixture.Check(t, next.Parse(came.AppendForwarded(nil)))
			if !next.HasNonce || !bytes.Equal(next.Name, came.Name) || next.Lifetime != came.Lifetime || came.HopLimit > 0 && next.HopLimit != came.HopLimit-1 {
				t.Fatalf("%+v goes on as %+v", came, next)
			}
		}
	})
}
