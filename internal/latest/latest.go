// Package latest bounds a list to its newest items, which are at its end. It never writes over an
// item, so an earlier slice of the list stays valid.
package latest

// Of returns up to most items from the end of a list.
func Of[T any](list []T, most int) []T { return list[max(len(list)-most, 0):] }

// Append adds an item, and drops the oldest beyond most.
func Append[T any](list []T, most int, item T) []T { return append(Of(list, most-1), item) }
