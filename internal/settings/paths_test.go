package settings_test

import (
	"testing"

	"github.com/ndnroam/ndnroam/internal/fixture"
	"github.com/ndnroam/ndnroam/internal/settings"
)

type shelf struct {
	Name    string `key:"name"`
	Load    int    `key:"load" max:"10" zero:"IsEmpty"`
	IsEmpty bool
}

type cupboard struct {
	Shelves []shelf `key:"shelves"`
}

func TestAMaxNeedsNoMin(t *testing.T) {
	fixture.Check(t, settings.Complete(&shelf{Load: -99}))
	fixture.Check(t, settings.Complete(&shelf{Load: 10}))
	fixture.Fails(t, settings.Complete(&shelf{Load: 11}), "load: 11 is too large; use 10 or less")
}

func TestANameMayHaveDots(t *testing.T) {
	c := cupboard{Shelves: []shelf{{Name: "a"}, {Name: "1.5"}, {Name: "a.b"}}}
	fixture.Check(t, settings.Set(&c, "shelves.1.5.load", "2"))
	fixture.Check(t, settings.Set(&c, "shelves.a.b.load", "3"))
	fixture.Check(t, settings.Set(&c, "shelves.1.load", "1"))
	for i, s := range c.Shelves {
		fixture.Equal(t, "the load of "+s.Name, s.Load, i+1)
	}
	fixture.Fails(t, settings.Set(&c, "shelves.x.y.load", "1"), `no table is called "x.y"`)
}

func TestAZeroThatIsGivenIsNoted(t *testing.T) {
	var s shelf
	fixture.Check(t, settings.Bind(&s, settings.Document{"name": "top"}))
	fixture.Equal(t, "left out", s.IsEmpty, false)
	fixture.Check(t, settings.Bind(&s, settings.Document{"load": 0}))
	fixture.Equal(t, "given", s.IsEmpty, true)
	fixture.Check(t, settings.Set(&s, "load", "4"))
	fixture.Equal(t, "replaced", s.IsEmpty, false)
}

func TestIsSet(t *testing.T) {
	c := cupboard{Shelves: []shelf{{Load: 1}, {}}}
	fixture.Equal(t, "given", settings.IsSet(&c, "shelves.0.load"), true)
	for _, path := range []string{"shelves.1.load", "shelves.2.load", "shelves.0.colour", "doors.0.load"} {
		fixture.Equal(t, path, settings.IsSet(&c, path), false)
	}
}
