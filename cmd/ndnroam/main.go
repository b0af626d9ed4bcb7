// Command ndnroam replays traces of moving nodes under NDN caching policies.
// Run "ndnroam --help" for its commands.
package main

import "github.com/ndnroam/ndnroam/cli"

func main() { cli.Main() }
