package settings_test

import (
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/settings"
)

type colourNames struct{}

func (colourNames) Choices() []string { return []string{"red", "green"} }

type Paint struct {
	Colour string      `key:"colour" default:"red"`
	_      colourNames `choices:"colour"`
}

type wall struct {
	Name string `key:"name"`
	Paint
}

func TestAChooserStandsForOneOf(t *testing.T) {
	var w wall
	fixture.Check(t, settings.Complete(&w))
	fixture.Equal(t, "the default", w.Colour, "red")

	fixture.Check(t, settings.Bind(&w, settings.Document{"name": "north", "colour": "GREEN"}))
	fixture.Equal(t, "a choice in another case", w.Colour, "green")

	fixture.Fails(t, settings.Bind(&w, settings.Document{"colour": "gren"}), `did you mean "green"?`)
	fixture.Fails(t, settings.Set(&w, "colour", "ultramarine"), "choose from red, green")
	fixture.Fails(t, settings.Complete(&Paint{Colour: "ultramarine"}), "choose from red, green")
}
