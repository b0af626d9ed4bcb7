package settings

import (
	"fmt"
	"reflect"
	"strings"
)

// A Chooser gives a setting the words that it allows, from a table that a tag
// could only repeat. It is the type of a blank field just after the setting, which
// keeps the method out of the struct's own API:
//
//	Format string      `key:"format"`
//	_      formatNames `choices:"format"`
type Chooser interface {
	Choices() []string
}

// keyedFields returns the settings of a struct, with those of the structs that it embeds.
func keyedFields(t reflect.Type) []reflect.StructField {
	var fields []reflect.StructField
	for field := range t.Fields() {
		switch {
		case field.Tag.Get("key") != "":
			fields = append(fields, withChoices(t, field))
		case field.Anonymous && field.Type.Kind() == reflect.Struct:
			for _, inner := range keyedFields(field.Type) {
				inner.Index = append([]int{field.Index[0]}, inner.Index...)
				fields = append(fields, inner)
			}
		}
	}
	return fields
}

// withChoices adds the words of the setting's [Chooser], if it has one, to its tag.
func withChoices(owner reflect.Type, setting reflect.StructField) reflect.StructField {
	next := setting.Index[0] + 1
	if next == owner.NumField() {
		return setting
	}
	beside := owner.Field(next)
	if beside.Tag.Get("choices") != setting.Tag.Get("key") {
		return setting
	}
	choices := reflect.Zero(beside.Type).Interface().(Chooser).Choices()
	setting.Tag += reflect.StructTag(fmt.Sprintf(" oneof:%q", strings.Join(choices, ",")))
	return setting
}
