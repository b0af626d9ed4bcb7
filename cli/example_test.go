package cli_test

import (
	"github.com/ndnroam/ndnroam"
	"github.com/ndnroam/ndnroam/admission"
	"github.com/ndnroam/ndnroam/cli"
	"github.com/ndnroam/ndnroam/ndncache"
	"github.com/ndnroam/ndnroam/replacement"
)

// A program of this one function is the ndnroam command, and also knows the SPEC "mine".
func ExampleMain() {
	build := func(ndncache.Node) (ndncache.Policy, error) {
		return ndncache.Policy{Admitter: admission.LCE(), Evictor: replacement.SIEVE()}, nil
	}
	cli.Main(cli.Policy{
		Info: ndnroam.Info{Name: "mine"},
		New:  func(map[string]string) (ndncache.Builder, error) { return build, nil },
	})
}
