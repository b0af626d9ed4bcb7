package serve

import (
	"fmt"
	"net"
	"strings"
)

const addressExamples = "tcp://127.0.0.1:6363, udp://127.0.0.1:6363 or unix:///run/nfd/nfd.sock"

// CheckAddress reports whether text is an address that a [Config] takes.
func CheckAddress(text string) error {
	_, _, err := splitAddress(text)
	return err
}

// splitAddress returns the network and the address for package net.
func splitAddress(text string) (network, address string, err error) {
	network, address, _ = strings.Cut(text, "://")
	switch network {
	case "unix":
		if address != "" {
			return network, address, nil
		}
	case "tcp", "tcp4", "tcp6", "udp", "udp4", "udp6":
		if _, port, err := net.SplitHostPort(address); err == nil && port != "" {
			return network, onLoopback(address), nil
		}
	}
	return "", "", fmt.Errorf("%q is not an address; write %s", text, addressExamples)
}

// onLoopback gives an address with no host, such as ":6364", that of loopback.
func onLoopback(address string) string {
	if strings.HasPrefix(address, ":") {
		return "127.0.0.1" + address
	}
	return address
}
