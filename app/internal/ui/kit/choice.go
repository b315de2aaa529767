package kit

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/look"
)

// Choice is a list that shows each of some values by a name.
type Choice[T comparable] struct {
	*widget.Select
	values []T
}

// NewChoice starts on a value, which it adds if the list lacks it. Chosen may be nil.
func NewChoice[T comparable](values []T, now T, name func(T) string, chosen func(T)) Choice[T] {
	if !slices.Contains(values, now) {
		values = append(slices.Clip(values), now)
	}
	c := Choice[T]{&widget.Select{Selected: name(now)}, values}
	for _, value := range values {
		c.Options = append(c.Options, name(value))
	}
	if chosen != nil {
		c.OnChanged = func(string) { chosen(c.Value()) }
	}
	return c
}

// NewTextChoice is a list of fixed texts, as wide as the widest. Changed may be nil.
func NewTextChoice(now int, changed func(), texts ...string) *widget.Select {
	c := NewChoice(texts, texts[now], func(text string) string { return text }, nil)
	c.PlaceHolder = slices.MaxFunc(texts, func(a, b string) int {
		return cmp.Compare(TextWidth(a, look.TextSize, false), TextWidth(b, look.TextSize, false))
	})
	if changed != nil {
		c.OnChanged = func(string) { changed() }
	}
	return c.Select
}

// Value returns what is chosen.
func (c Choice[T]) Value() T { return c.values[c.SelectedIndex()] }

// Item returns the choice as a row of a dialog.
func (c Choice[T]) Item(label string) *widget.FormItem { return widget.NewFormItem(label, c.Select) }
