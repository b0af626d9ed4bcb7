package main

import _ "embed"

//go:embed scenario.toml
var starterScenario string

type initCommand struct{}

func (initCommand) Run(c *console) error { return c.print(starterScenario) }
