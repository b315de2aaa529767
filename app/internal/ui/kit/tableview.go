package kit

// Undisturbed reports whether the user has neither scrolled down nor selected a row.
func (t *Table[T]) Undisturbed() bool { return t.first == 0 && !t.chosen }
