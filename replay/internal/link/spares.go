package link

// spares lends lists to the few nodes that need one at a time. If each node
// kept its own, those of a crowd would take memory by the square of its size.
type spares[T any] [][]T

// take returns an empty list.
func (s *spares[T]) take() []T {
	last := len(*s) - 1
	if last < 0 {
		return nil
	}
	list := (*s)[last]
	*s = (*s)[:last]
	return list[:0]
}

// giveBack takes a list from its holder. Its values last until the next take.
func (s *spares[T]) giveBack(list *[]T) {
	if *list != nil {
		*s = append(*s, *list)
		*list = nil
	}
}
