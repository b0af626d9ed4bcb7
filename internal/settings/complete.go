package settings

import "reflect"

// Complete gives each zero field its default and checks every field. Slices
// are copied first, so that the caller's are left as they were.
func Complete[T any](s *T) error { return complete(reflect.ValueOf(s).Elem(), "", "") }

func complete(v reflect.Value, tag reflect.StructTag, path string) error {
	if text := tag.Get("default"); text != "" && v.IsZero() {
		return bind(v, tag, path, text)
	}

	switch {
	case v.Kind() == reflect.Struct:
		return completeTable(v, path)
	case v.Kind() == reflect.Slice:
		return completeList(v, tag, path)
	case v.IsZero():
		return nil
	case isOptionalTable(v):
		return nil // it is completed by its own user
	}
	return check(reflect.Indirect(v), tag, path)
}

func completeTable(table reflect.Value, path string) error {
	for _, field := range keyedFields(table.Type()) {
		fieldPath := Join(path, keyOf(field))
		if err := complete(table.FieldByIndex(field.Index), field.Tag, fieldPath); err != nil {
			return err
		}
	}
	return nil
}

func completeList(list reflect.Value, tag reflect.StructTag, path string) error {
	if list.Len() > 0 {
		unshareList(list)
	}
	for i := range list.Len() {
		if err := complete(list.Index(i), tag, elementPath(list, path, i)); err != nil {
			return err
		}
	}
	return nil
}
