package kit

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2/widget"
)

// Device is a choice that keeps its setting while that device is away.
type Device struct {
	widget.Select
	none string
}

// NewDevice returns a choice whose first option stands for the empty name.
func NewDevice(name, none string, chosen func(name string)) *Device {
	v := &Device{none: none}
	v.Selected, v.OnChanged = cmp.Or(name, none), func(name string) {
		if name == none {
			name = ""
		}
		chosen(name)
	}
	v.ExtendBaseWidget(v)
	v.Offer(nil)
	return v
}

// Offer gives the devices that are there now.
func (v *Device) Offer(names []string) {
	options := append([]string{v.none}, names...)
	if !slices.Contains(options, v.Selected) {
		options = append(options, v.Selected)
	}
	if !slices.Equal(options, v.Options) {
		v.SetOptions(options)
	}
}
