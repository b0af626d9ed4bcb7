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
		case keyOf(field) != "":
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
	if beside.Tag.Get("choices") != keyOf(setting) {
		return setting
	}
	choices := reflect.Zero(beside.Type).Interface().(Chooser).Choices()
	setting.Tag += reflect.StructTag(fmt.Sprintf(" oneof:%q", strings.Join(choices, ",")))
	return setting
}

func keyOf(field reflect.StructField) string { return field.Tag.Get("key") }

// keys returns those of keyedFields, in the same order.
func keys(t reflect.Type) []string {
	var all []string
	for _, field := range keyedFields(t) {
		all = append(all, keyOf(field))
	}
	return all
}

// wordsIn splits one value of a tag at its commas.
func wordsIn(tag reflect.StructTag, name string) []string {
	return strings.FieldsFunc(tag.Get(name), func(r rune) bool { return r == ',' })
}

func isListOfTables(v reflect.Value) bool {
	return v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct
}

// isOptionalTable is true whether or not the table is there.
func isOptionalTable(v reflect.Value) bool {
	return v.Kind() == reflect.Pointer && v.Type().Elem().Kind() == reflect.Struct
}

// unshareList gives a list elements of its own, so that the struct's copies do not see them change.
func unshareList(list reflect.Value) {
	list.Set(reflect.AppendSlice(reflect.Zero(list.Type()), list))
}

// unshareTable does the same for an optional table that is there.
func unshareTable(pointer reflect.Value) {
	own := reflect.New(pointer.Type().Elem())
	own.Elem().Set(pointer.Elem())
	pointer.Set(own)
}
