module github.com/ndnroam/ndnroam/bench

go 1.26.0

replace github.com/ndnroam/ndnroam => ../

require (
	github.com/hashicorp/golang-lru/v2 v2.0.7
	github.com/maypok86/otter/v2 v2.4.0
	github.com/ndnroam/ndnroam v0.0.0-00010101000000-000000000000
)

require (
	github.com/cespare/xxhash/v2 v2.3.0 // indirect
	gonum.org/v1/gonum v0.17.0 // indirect
)
